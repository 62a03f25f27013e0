"""Many realisations: the reference against which message passing is judged."""
