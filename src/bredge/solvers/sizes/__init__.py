"""The distribution of the sizes of the pieces that a removal cuts from the giant component.

generating   in an ensemble, exactly
sampled      in one network

`cut_sizes` is the way in.
"""
