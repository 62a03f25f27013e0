"""Stage 5: run notebooks, store what they make, and the command line."""
