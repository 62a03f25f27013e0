"""Networks from the objects of other libraries, by the same rules as from files."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from bredge._checks import InputWarning, choice, is_degree_view, libraries_of
from bredge._progress import say
from bredge.graphs.draft import Draft
from bredge.graphs.network import Network, announce, build, index_pairs
from bredge.readers import matrices
from bredge.readers.frames import RESET_INDEX, from_frame, from_masked
from bredge.readers.nodes import details, positions, unique_labels
from bredge.readers.options import Options, on_meaningless


def as_network(
    obj: Any,
    *,
    directed: bool = False,
    parallel: bool | None = None,
    strict: bool = True,
    columns: Sequence[int | str] | None = None,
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
    directed : bool
        Keep the directions.
    parallel : bool, optional
        Whether to keep each of several edges between the same nodes, as in `read_network`. By default a
        networkx multigraph keeps them.
    strict : bool
        If false, a reading that is in doubt gives a warning and not a `ValueError`.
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
        If directions, weights, self-loops or repeats are dropped.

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
        net = build(_draft(obj, options), directed, parallel, strict)
    except ValueError as error:
        if isinstance(obj, pd.DataFrame | pd.Series) and obj.index.nlevels > 1:
            raise ValueError(f"{error}. {RESET_INDEX}") from None
        raise
    if net.read_as:
        say(f"read {net.read_as}")
    return announce(net)


def _draft(obj: Any, options: Options) -> Draft:
    libraries = libraries_of(obj)
    if is_degree_view(obj):
        raise TypeError("degrees alone make no network; pass the graph, or them to configuration_model")
    if "networkx" in libraries and hasattr(obj, "is_directed"):
        return _from_networkx(obj, options)
    if "igraph" in libraries:
        return _from_igraph(obj, options)
    if "scipy" in libraries and hasattr(obj, "nnz"):
        return matrices.from_sparse(obj, options)
    if isinstance(obj, pd.DataFrame):
        return from_frame(obj, options)
    if isinstance(obj, np.ma.MaskedArray) and obj.ndim == 2 and np.ma.is_masked(obj):
        return from_masked(obj, options)
    if isinstance(obj, str | bytes | os.PathLike):
        raise TypeError("expected a network, not a path; use read_network to read a file")
    if not isinstance(obj, Iterable) or isinstance(obj, dict):
        raise TypeError(f"cannot make a network from {type(obj).__name__}")
    rows = np.asarray(obj) if isinstance(obj, np.ndarray) else list(obj)
    if len(rows) and all(isinstance(row, Mapping) for row in rows):
        as_a_list = options._replace(format=options.format or "edgelist")
        return from_frame(pd.DataFrame(rows, dtype=object), as_a_list)
    if _is_table(rows, least_width=2 if any(options) else 3):
        return from_frame(pd.DataFrame(rows), options)
    return Draft(*index_pairs(rows))


def _from_networkx(graph: Any, options: Options) -> Draft:
    draft = Draft(*index_pairs(graph.edges(), graph.nodes), graph.is_directed(), notes=_on_unused(options))
    draft.weights = sum(w is not None for _, _, w in graph.edges(data="weight"))
    draft.positions = positions(attributes for _, attributes in graph.nodes(data=True))
    draft.is_multigraph = graph.is_multigraph()
    return draft


def _from_igraph(graph: Any, options: Options) -> Draft:
    keys = [x for x in ("name", "_nx_name") if x in graph.vs.attributes()]  # the second from networkx
    labels, renamed = unique_labels(
        range(graph.vcount()), graph.vs[keys[0]] if keys else [None] * graph.vcount()
    )
    edges = np.array(graph.get_edgelist(), np.int64).reshape(-1, 2)
    draft = Draft(labels, edges, graph.is_directed(), notes=_on_unused(options) + renamed)
    draft.weights = graph.ecount() if graph.is_weighted() else 0
    draft.positions = positions(node.attributes() for node in graph.vs)
    draft.details = details(range(graph.ecount()))  # each has an id of its own
    return draft


def _on_unused(options: Options) -> list[str]:
    return on_meaningless(options._replace(bipartite=options.bipartite or None), "a graph object")


def _is_table(rows: Any, least_width: int) -> bool:
    if isinstance(rows, np.ndarray):
        return rows.ndim == 2 and rows.shape[1] >= least_width
    widths = {len(row) if isinstance(row, list | tuple | np.ndarray) else 0 for row in rows}
    return len(widths) == 1 and widths.pop() >= least_width
