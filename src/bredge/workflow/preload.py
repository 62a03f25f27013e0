"""Importing this does the slow set-up that notebooks need, once, before their kernels are forked."""

import os

from bredge._variables import PRELOAD_SOLVERS
from bredge.workflow.kernel import lasting_objects

with lasting_objects():
    import ipykernel.debugger
    import ipykernel.kernelapp  # noqa: F401

    import bredge.workflow.notebook

    if os.environ[PRELOAD_SOLVERS]:
        import pandas.io.formats.csvs  # noqa: F401
        from fontTools import subset  # noqa: F401
        from matplotlib.backends import backend_agg, backend_pdf  # noqa: F401

        import bredge.readers.files
        import bredge.solvers.messages.threshold
        import bredge.tables.trust  # noqa: F401  (and with it the solvers)
        from bredge._numba_private import load_compiler

        load_compiler()
