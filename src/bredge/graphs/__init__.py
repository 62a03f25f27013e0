"""Stage 1: networks and degree laws."""
