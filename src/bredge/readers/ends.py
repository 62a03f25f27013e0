"""Which two columns hold the ends of an edge: by their names, or by the labels that they share."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import combinations

import numpy as np
import pandas as pd

from bredge.readers.labels import as_numbers

Pair = tuple[int, int]


def _pairs(text: str) -> list[tuple[str, ...]]:
    return [tuple(pair.split("/")) for pair in text.split()]


# Two names that differ by just these words name the ends. The first kind does so beyond doubt.
CERTAIN = _pairs(
    "source/target from/to src/dst src/dest src/tgt src/trg source/destination origin/destination "
    "sender/receiver sender/recipient"
)
LIKELY = _pairs(
    "1/2 0/1 a/b i/j u/v f/t fbus/tbus start/end head/tail parent/child left/right ego/alter citing/cited "
    "origin/dest orig/dest pre/post first/second"
)
NODE_WORDS = ["", "id", "node", "nodeid", "name", "label"]  # what else such a name may hold, the best first
_INDEX = re.compile(r"|unnamed0?|x|1")  # what pandas and R call a column of row numbers, without its signs
_ROW_ID = re.compile(r"(edge|link|line|row|branch|s?u)?(id|index|no|nr|number)?")
SHARED = 0.2  # two columns share their labels if this part of all that they hold is in both
WIDEST = 30  # columns that are compared without the help of names


def named_pairs(names: Sequence[str], words: list[tuple[str, ...]]) -> list[tuple[Pair, str]]:
    """The columns whose names differ by one of these pairs of words, each with the rest of their name."""
    place: dict[tuple[str, str], int] = {}
    for column, name in enumerate(names[:500]):
        parts = [x.casefold() for x in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\dA-Z_]+|\d+", name)]
        for i, part in enumerate(parts):
            place.setdefault((part, "".join(parts[:i] + parts[i + 1 :])), column)
        for word in {x for pair in words for x in pair if len(x) > 1}:  # written without a break: fromnode
            if (joined := "".join(parts)).startswith(word):
                place.setdefault((word, joined.removeprefix(word)), column)
    found = [
        ((column, place[second, rest]), rest)
        for first, second in words
        for (word, rest), column in place.items()
        if word == first and place.get((second, rest), column) != column
    ]
    return list(dict(found).items())


def has_end_names(names: Sequence[str]) -> bool:
    return any(rest in NODE_WORDS for _, rest in named_pairs(names, CERTAIN))


def is_weight(name: str) -> bool:
    return "weight" in name.casefold() or name.strip().casefold() in ("value", "w")


def given_ends(names: Sequence[str], columns: Sequence[int | str]) -> Pair:
    """The columns that the user has named or numbered."""
    lower = [name.casefold() for name in names]
    if any(isinstance(x, str) and x.casefold() not in lower for x in columns):
        raise ValueError(f"no header names the columns {list(columns)}")
    chosen = [lower.index(x.casefold()) if isinstance(x, str) else int(x) for x in columns]
    if len(chosen) != 2 or chosen[0] == chosen[1] or min(chosen) < 0:
        raise ValueError(f"columns must be two different names or positions (from 0), not {columns!r}")
    return chosen[0], chosen[1]


def find_ends(frame: pd.DataFrame, names: Sequence[str]) -> Pair:
    """The ends, if the evidence leaves no doubt. `names` is empty if there is no header."""
    evidence = _Evidence(frame)
    first = int(
        len(names) > 2
        and bool(_INDEX.fullmatch(_plain(names[0])))
        and (not names[0] or evidence.counts_rows(0))
    )
    found = _by_names(names, evidence)
    if found is None:
        found = _by_labels(evidence, first, names)
        hinted = [pair for pair, _ in named_pairs(names, CERTAIN + LIKELY)]
        if found and hinted and found not in hinted and not evidence.sharing(*found):
            found = None  # the names point elsewhere, and the labels nowhere
    if found is None:
        raise ValueError(
            "it is not clear which two columns hold the ends of an edge. They are: "
            f"{show_columns(frame, names)}. Set the columns option"
        )
    return found


def show_columns(frame: pd.DataFrame, names: Sequence[str]) -> str:
    shown = []
    for j in range(min(frame.shape[1], 12)):
        name = f" {names[j]!r}" if j < len(names) else ""
        shown.append(f"{j}{name} ({', '.join(str(x)[:20] for x in frame.iloc[:2, j])}, …)")
    return "; ".join(shown) + ("; …" if frame.shape[1] > 12 else "")


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


class _Evidence:
    """What the columns hold."""

    def __init__(self, frame: pd.DataFrame) -> None:
        self.frame = frame
        self.rows, self.width = frame.shape
        self.labels = cache(self._labels)

    def _labels(self, j: int) -> pd.Index:
        """A column's distinct entries, as numbers if they all are."""
        if j >= self.width:
            return pd.Index([])
        distinct = pd.Series(self.frame.iloc[:, j].unique()).replace("", np.nan).dropna().to_numpy()
        numbers = as_numbers(distinct)
        return pd.Index(distinct if numbers is None else numbers, tupleize_cols=False).unique()

    def is_numeric(self, j: int) -> bool:
        return pd.api.types.is_numeric_dtype(self.labels(j)) or self.labels(j).empty

    def is_measurement(self, j: int) -> bool:
        return self.is_numeric(j) and bool((self.labels(j) % 1 > 0).any())

    def counts_rows(self, j: int) -> bool:
        """Whether the column runs up by one in every row."""
        labels = self.labels(j)
        return self.is_numeric(j) and len(labels) == self.rows > 3 and bool((np.diff(labels) == 1).all())

    def sharing(self, i: int, j: int) -> float:
        """The part of the labels of two columns that stand in both."""
        if self.is_measurement(i) != self.is_measurement(j):
            return 0.0
        both = self.labels(i).isin(self.labels(j)).sum()
        return float(both / max(len(self.labels(i)) + len(self.labels(j)) - both, 1))


def _by_names(names: Sequence[str], evidence: _Evidence) -> Pair | None:
    certain = named_pairs(names, CERTAIN)
    for word in NODE_WORDS:
        for pair, rest in certain:
            if rest == word:
                return pair
    # Other such names may be those of dates or places, so their columns must look like nodes too.
    for candidates in certain, named_pairs(names, LIKELY):
        pairs = [pair for pair, _ in candidates if not evidence.is_measurement(pair[0])]
        sharing = [pair for pair in pairs if evidence.sharing(*pair) > 0]
        if candidates is certain and len(pairs) == 1:
            return pairs[0]
        if not sharing or any(
            evidence.counts_rows(pair[0]) and evidence.width > 2 and pair[0] == 0 for pair in sharing
        ):
            continue
        sizes = [len(evidence.labels(i).union(evidence.labels(j), sort=False)) for i, j in sharing]
        if sizes[0] == max(sizes):  # any others are the same nodes under other names, or properties of them
            return sharing[0]
    return None


def _by_labels(evidence: _Evidence, first: int, names: Sequence[str]) -> Pair | None:
    """The first two columns, unless something speaks against them."""
    u, v, w = first, first + 1, first + 2
    if evidence.width <= w:
        return u, v
    if evidence.is_measurement(u) != evidence.is_measurement(v) and evidence.rows > 1:
        return None
    shared, next_shared = evidence.sharing(u, v), evidence.sharing(v, w)
    if evidence.counts_rows(u) and not evidence.counts_rows(v) and next_shared > SHARED:
        return (v, w) if names and _ROW_ID.fullmatch(_plain(names[u])) else None
    nodes = len(evidence.labels(u).union(evidence.labels(v), sort=False))
    if evidence.rows > 3 and nodes <= (3 if evidence.width > 4 else 2):
        return None  # more likely two columns of a matrix
    if shared > 0:
        return None if evidence.rows > 3 and next_shared > shared + SHARED else (u, v)

    columns = [j for j in range(first, min(evidence.width, WIDEST)) if len(evidence.labels(j)) > 1]
    columns = [j for j in columns if not evidence.is_measurement(j)]
    rivals = [pair for pair in combinations(columns, 2) if evidence.sharing(*pair) > SHARED]
    if rivals:  # numbers may coincide by chance, and words do not
        return rivals[0] if len(rivals) == 1 and not evidence.is_numeric(rivals[0][0]) else None
    # Nothing is shared: a bipartite network or a star, unless it is a list of things with their properties.
    distinct = len(evidence.labels(u)), len(evidence.labels(v))
    the_rest_are_numbers = all(map(evidence.is_numeric, range(w, min(evidence.width, WIDEST))))
    if evidence.rows <= 3:
        return u, v
    if distinct[0] == evidence.rows and (distinct[1] == evidence.rows or not the_rest_are_numbers):
        return None
    return (u, v) if the_rest_are_numbers or min(distinct) > 1 else None
