"""Many realisations: the reference against which message passing is judged.

A sample gives each edge a uniform number, and keeps it at every p above that. There are two ways to
look at one, and they count exactly the same:

by_search    one search for each p; it also sees how much breaks off
by_levels    all p in one pass: `levels` sorts the edges, `forest` joins them, `blocks` finds the loops

`simulate` is the way in, `batches` shares out the samples, and `estimates` turns counts into means.
`unseen` widens their errors for rare events, and `scatter` gives those of means over the whole network.
"""
