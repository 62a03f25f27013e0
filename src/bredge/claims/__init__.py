"""Stage 3, continued: the statements of the paper, each checked against results or tables."""
