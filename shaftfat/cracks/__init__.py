"""Load blocks, crack geometries and growth laws."""
