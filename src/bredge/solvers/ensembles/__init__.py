"""Infinite random networks: population dynamics, and the closed forms.

`equations.population_dynamics` is the textbook version. Ours departs from it in these ways:

kinds        only neighbours that can carry a message are kept, and each degree is sampled apart
peaks        the δ-peaks are computed, not sampled
neighbours   degrees and numbers of live neighbours are drawn at even quantiles, and one draw
             serves many values of p
chain        the population's mean is held at its exact value, and it counts as
             equilibrated when a twin has merged with it

`members` applies the equations, `tally` makes the histograms, and `population` is the way in. It
shares a long measurement among independent runs, which can use several threads.
"""
