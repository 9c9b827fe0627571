"""What all packages use: parameters and config, random streams, intervals, and compiling."""
