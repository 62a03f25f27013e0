"""Infinite random networks: population dynamics, and the closed forms."""
