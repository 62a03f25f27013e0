"""Networks from the objects of other libraries, by the same rules as from files."""

import os
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from bredge._checks import InputWarning, choice
from bredge._progress import say
from bredge.graphs.draft import Draft
from bredge.graphs.network import Network, announce, build, index_pairs
from bredge.readers import matrices
from bredge.readers.frames import RESET_INDEX, Chosen, from_frame, from_masked
from bredge.readers.nodes import positions, unique_labels
from bredge.readers.options import Options, on_meaningless


def as_network(
    obj: Any,
    *,
    directed: bool = False,
    parallel: bool = False,
    columns: Chosen = None,
    format: str | None = None,
    bipartite: bool | None = None,
) -> Network:
    """Make a network of an object in memory.

    Parameters
    ----------
    obj : object
        Pairs of labels, a networkx or igraph graph, a dense or sparse matrix, a DataFrame, or a list of
        dicts. Tables and arrays are judged as `read_network` judges a file. In a dense matrix, 0,
        infinity and a masked entry are no edge. A sparse one that is not square is bipartite. A `Network`
        is returned as it is.
    directed, parallel : bool
        Keep the directions, or each of several edges between the same nodes, as in `read_network`.
    columns : pair of int or str, optional
        The two columns of a table that hold the ends of an edge, by name or by position from 0.
    format : {"edgelist", "matrix"}, optional
        What a table or an array is, where its shape leaves doubt.
    bipartite : bool, optional
        Whether the two ends are numbered separately. Labels get "left:" or "right:" in front.

    Returns
    -------
    Network

    Warns
    -----
    InputWarning
        If directions, weights, self-loops or repeats are dropped, or a table leaves doubt.

    Examples
    --------
    >>> import bredge
    >>> net = bredge.as_network([(0, 1), (1, 2), (2, 0), (2, 3)])  # a triangle with a tail
    >>> net
    Network(4 nodes, 4 edges)
    """
    if format is not None:
        choice("format", format, ("edgelist", "matrix"))
    options = Options(format, columns=columns, bipartite=bipartite)
    if isinstance(obj, Network):
        if directed and not obj.directed:
            raise ValueError("this Network has lost its directions; read its source again with directed=True")
        for note in on_meaningless(options, "a graph object"):
            warnings.warn(note, InputWarning, stacklevel=2)
        return obj
    try:
        net = build(_draft(obj, options), directed, parallel)
    except ValueError as error:
        if isinstance(obj, pd.DataFrame | pd.Series) and obj.index.nlevels > 1:
            raise ValueError(f"{error}. {RESET_INDEX}") from None
        raise
    if net.read_as:
        say(f"read {net.read_as}")
    return announce(net)


def _draft(obj: Any, options: Options) -> Draft:
    libraries = {cls.__module__.partition(".")[0] for cls in type(obj).__mro__}
    columns, format, bipartite = options.columns, options.format, options.bipartite
    notes = on_meaningless(options._replace(bipartite=bipartite or None), "a graph object")
    if "networkx" in libraries and hasattr(obj, "is_directed"):
        weights = sum(w is not None for _, _, w in obj.edges(data="weight"))
        places = positions(attributes for _, attributes in obj.nodes(data=True))
        return Draft(
            *index_pairs(obj.edges(), obj.nodes), obj.is_directed(), weights, notes, positions=places
        )
    if "igraph" in libraries:
        keys = [x for x in ("name", "_nx_name") if x in obj.vs.attributes()]  # the second from networkx
        names = obj.vs[keys[0]] if keys else [None] * obj.vcount()
        labels, renamed = unique_labels(range(obj.vcount()), names)
        edges = np.array(obj.get_edgelist(), np.int64).reshape(-1, 2)
        places = positions(node.attributes() for node in obj.vs)
        weights = obj.ecount() if obj.is_weighted() else 0
        return Draft(labels, edges, obj.is_directed(), weights, notes + renamed, positions=places)
    if "scipy" in libraries and hasattr(obj, "nnz"):
        draft = matrices.from_sparse(obj, bipartite=bipartite)
        if format == "matrix":  # which it is
            options = options._replace(format=None)
        draft.notes += on_meaningless(options, "a sparse matrix")
        return draft
    if isinstance(obj, pd.DataFrame):
        return from_frame(obj, columns, format, bipartite)
    if isinstance(obj, np.ma.MaskedArray) and obj.ndim == 2 and np.ma.is_masked(obj):
        return from_masked(obj, options)
    if isinstance(obj, str | bytes | os.PathLike):
        raise TypeError("expected a network, not a path; use read_network to read a file")
    if not isinstance(obj, Iterable) or isinstance(obj, dict):
        raise TypeError(f"cannot make a network from {type(obj).__name__}")
    rows = np.asarray(obj) if isinstance(obj, np.ndarray) else list(obj)
    if len(rows) and all(isinstance(row, Mapping) for row in rows):
        return from_frame(pd.DataFrame(rows, dtype=object), columns, format or "edgelist", bipartite)
    if _is_table(rows, least_width=2 if columns or format or bipartite else 3):
        return from_frame(pd.DataFrame(rows), columns, format, bipartite)
    return Draft(*index_pairs(rows))


def _is_table(rows: Any, least_width: int) -> bool:
    if isinstance(rows, np.ndarray):
        return rows.ndim == 2 and rows.shape[1] >= least_width
    widths = {len(row) if isinstance(row, list | tuple | np.ndarray) else 0 for row in rows}
    return len(widths) == 1 and widths.pop() >= least_width
