"""One network: Eq. 4 made fast, and what follows from its solution.

`equations.cavity` is the plain version. Each trick that this one adds has a file:

skeleton           iterate only between the branch nodes of the 2-core
sweep              Eq. 4 itself, in place and for eight values of p
stopping           stop on the distance to the fixed point, not on the size of a step
extrapolation      leap ahead when the steps shrink at a steady rate
patches            give a slow spot its own sweeps
newton, linear     finish what is too near a threshold for sweeps

`relax` puts them together, for any `system` of such equations; `cavity` makes one of Eq. 4.
`observables` applies Eqs. 3, 9 and 15, and `solve` is the way in.
"""
