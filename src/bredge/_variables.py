"""The environment variables by which a command speaks to the kernel of a notebook.

None is for users to set. Theirs are listed in docs/commands.md.
"""

NAME = "BREDGE_NAME"  # of the notebook's file, under which its results go
STAGE = "BREDGE_STAGE"  # the folder to write into; without it, the notebook is being run by hand
SHARED = "BREDGE_SHARED"  # a folder through which the notebooks of one command share the cores
SET = "BREDGE_SET"  # the names of the parameters that came from -p or --sweep
STYLE = "BREDGE_STYLE"  # the sheets of --style, as JSON

# Where a relative path leads: see readers/paths.py.
BESIDE = "BREDGE_BESIDE"  # the folder of the notebook's file
GIVEN = "BREDGE_GIVEN"  # the values that came from -p, as JSON
BEGUN = "BREDGE_BEGUN"  # when the notebook was started, in seconds since 1970

# Switches.
PROGRESS = "BREDGE_PROGRESS"  # report on long computations
TERMINAL = "BREDGE_TERMINAL"  # and do so with bars, since the command writes to a screen
OFFLINE = "BREDGE_OFFLINE"  # --offline
STRICT = "BREDGE_STRICT"  # --strict
REFRESH = "BREDGE_REFRESH"  # --refresh
NO_TITLES = "BREDGE_NO_TITLES"  # --no-titles
PRELOAD_SOLVERS = "BREDGE_PRELOAD_SOLVERS"  # import them once, before the kernels are forked
