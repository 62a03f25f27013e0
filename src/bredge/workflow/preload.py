"""Importing this does the slow set-up that notebooks need, once, before their kernels are forked."""

import os

from bredge.workflow.kernel import WITH_SOLVERS, lasting_objects

with lasting_objects():
    import ipykernel.debugger
    import ipykernel.kernelapp  # noqa: F401

    import bredge.workflow.notebook

    if os.environ[WITH_SOLVERS]:
        import pandas.io.formats.csvs  # noqa: F401
        from matplotlib.backends import backend_agg  # noqa: F401
        from numba.core.registry import cpu_target

        import bredge._jit  # noqa: F401

        cpu_target.target_context.refresh()
