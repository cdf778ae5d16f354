"""Map styles, rasters and printed sheets."""
