"""Removing nodes or edges on purpose, and the damage that it does.

greedy          by degree, kept up to date after every removal
tree_breaking   CoreHD's second stage
staged          by a score that is recomputed in stages: a, b, or the user's

`attack` is the way in, `remains` keeps track of what is left, and `damage` measures it.
"""
