"""One network: Eq. 4 made fast, and what follows from its solution."""
