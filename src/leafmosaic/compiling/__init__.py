"""How kernels are compiled and cached, and the fingerprints of source code that say when."""
