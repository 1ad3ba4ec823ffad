"""Element maps: the sweeps of a raster put on a grid, and their values."""
