"""The parts of `leafmosaic generate`."""
