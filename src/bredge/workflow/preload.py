"""Importing this does the slow set-up that most notebooks need, before their kernels are forked."""

import pandas.io.formats.csvs  # noqa: F401
from matplotlib.backends import backend_agg, backend_pdf  # noqa: F401
from numba.core.registry import cpu_target

import bredge._jit  # noqa: F401

cpu_target.target_context.refresh()
