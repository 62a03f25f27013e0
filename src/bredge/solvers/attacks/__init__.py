"""Removing nodes or edges on purpose, and the damage that it does."""
