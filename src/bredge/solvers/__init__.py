"""Stage 2: the physics. Arrays in, results out; no files and no plots."""
