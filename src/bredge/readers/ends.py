"""Which two columns hold the ends of an edge: by their names, or by the labels that they share."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import combinations

import numpy as np
import pandas as pd

from bredge.graphs.draft import Doubt
from bredge.readers.labels import as_numbers, is_whole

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
    "origin/dest orig/dest pre/post first/second von/nach"
)
_ROLE = re.compile("from|to|source|target|friend|partner|neighbou?r|contact|parent|manager|other|next")
NODE_WORDS = ["", "id", "node", "nodeid", "name", "label"]  # what else such a name may hold, the best first
_INDEX = re.compile(r"|unnamed0?|x|1")  # what pandas and R call a column of row numbers, without its signs
_ROW_ID = re.compile(r"(edge|link|line|row|branch|s?u)?(id|index|no|nr|number)?")
_DATE = re.compile(r"\d+[-/.]\d+[-/.]\d+|\d\d?:\d\d")
SHARED = 0.2  # two columns share their labels if this part of all that they hold is in both
WIDEST = 30  # columns that are compared without the help of names


def named_pairs(names: Sequence[str], words: list[tuple[str, ...]]) -> list[tuple[Pair, str]]:
    """The columns whose names differ by one of these pairs of words, each with the rest of their name."""
    place: dict[tuple[str, str], int] = {}
    for column, name in enumerate(names[:500]):
        parts = _parts(name)
        for i, part in enumerate(parts):
            place.setdefault((part, "".join(parts[:i] + parts[i + 1 :])), column)
        for word in {x for pair in words for x in pair if len(x) > 1}:  # written without a break: fromnode
            if (joined := "".join(parts)).startswith(word):
                place.setdefault((word, joined.removeprefix(word)), column)

    def is_a_series(rest: str) -> bool:
        """As c0, c1 and c2 are, of which no two make a pair."""
        return sum((digit, rest) in place for digit in "0123") > 2

    found = [
        ((column, place[second, rest]), rest)
        for first, second in words
        for (word, rest), column in place.items()
        if word == first and place.get((second, rest), column) != column
        if not (word.isdigit() and is_a_series(rest))
    ]
    return list(dict(found).items())


def _parts(name: str) -> list[str]:
    return [x.casefold() for x in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\dA-Z_]+|\d+", name)]


def name_two_kinds(names: Sequence[str], ends: Pair) -> bool:
    """As do user and movie; but not follower and followee, home_team and away_team, or user and friend."""
    one, other = ({x for x in _parts(names[j]) if len(x) > 1} - {"id", "no", "index"} for j in ends)
    share_a_stem = {x[:4] for x in one} & {x[:4] for x in other}
    are_paired = named_pairs([names[j] for j in ends], CERTAIN + LIKELY)
    return bool(one and other) and not (share_a_stem or are_paired or any(map(_ROLE.fullmatch, one | other)))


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


class Columns:
    """What the columns hold."""

    def __init__(self, frame: pd.DataFrame) -> None:
        self.frame = frame
        self.rows, self.width = frame.shape
        self.labels = cache(self._labels)

    def _labels(self, j: int) -> pd.Index:
        """A column's distinct entries, as numbers if they all are."""
        if j >= self.width:
            return pd.Index([])
        distinct = pd.Series(self.frame.iloc[:, j].unique()).replace(["", "NA"], np.nan).dropna().to_numpy()
        numbers = as_numbers(distinct)
        return pd.Index(distinct if numbers is None else numbers, tupleize_cols=False).unique()

    def show(self, names: Sequence[str]) -> str:
        shown = []
        for j in range(min(self.width, 12)):
            name = f" {names[j]!r}" if j < len(names) else ""
            shown.append(f"{j}{name} ({', '.join(str(x)[:20] for x in self.frame.iloc[:2, j])}, …)")
        return "; ".join(shown) + ("; …" if self.width > 12 else "")

    def is_numeric(self, j: int) -> bool:
        return pd.api.types.is_numeric_dtype(self.labels(j)) or self.labels(j).empty

    def is_measurement(self, j: int) -> bool:
        return self.is_numeric(j) and bool((self.labels(j) % 1 > 0).any())

    def is_whole(self, j: int) -> bool:
        return self.is_numeric(j) and len(self.labels(j)) > 0 and is_whole(self.labels(j).to_numpy())

    def nodes(self, i: int, j: int) -> int:
        """How many two columns would name as the ends."""
        return len(self.labels(i).union(self.labels(j), sort=False))

    def determines(self, i: int, j: int) -> bool:
        """Whether rows that agree in one column agree in the other, but for a few slips."""
        return len(self.frame.iloc[:, [i, j]].drop_duplicates()) <= 1.1 * len(self.labels(i))

    def holds_dates(self, j: int) -> bool:
        return all(_DATE.match(str(x)) for x in self.labels(j)[:100])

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


def find_ends(table: Columns, names: Sequence[str], notes: list[str]) -> Pair:
    """The likeliest ends; in doubt, the first two columns. `names` is empty if there is no header."""
    has_index = len(names) > 2 and bool(_INDEX.fullmatch(_plain(names[0])))
    u = int(has_index and (not names[0] or table.counts_rows(0)))
    if found := _by_names(names, table):
        return found
    found, hinted = _by_labels(table, u, names), dict(named_pairs(names, CERTAIN + LIKELY))
    if found and (not hinted or found in hinted or table.sharing(*found)):
        return found
    cause = f"it is not clear which two columns hold the ends of an edge. They are: {table.show(names)}"
    advice = "Set the columns option, or the format option to matrix or adjlist"
    notes.append(Doubt(f"{cause}. {u} and {u + 1} were taken. {advice}"))
    return u, u + 1


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


def _by_names(names: Sequence[str], table: Columns) -> Pair | None:
    certain = named_pairs(names, CERTAIN)
    for word in NODE_WORDS:
        for pair, rest in certain:
            if rest == word:
                return pair
    # Other such names may be those of dates or places, so their columns must look like nodes too.
    for candidates in certain, named_pairs(names, LIKELY):
        pairs = [pair for pair, _ in candidates if not table.is_measurement(pair[0])]
        sharing = [pair for pair in pairs if table.sharing(*pair) > 0]
        if candidates is certain and len(pairs) == 1:
            return pairs[0]
        if not sharing or any(
            table.counts_rows(pair[0]) and table.width > 2 and pair[0] == 0 for pair in sharing
        ):
            continue
        sizes = [table.nodes(*pair) for pair in sharing]
        if sizes[0] == max(sizes):  # any others are the same nodes under other names, or properties of them
            return sharing[0]
    return None


def _by_labels(table: Columns, first: int, names: Sequence[str]) -> Pair | None:
    """The first two columns, unless something speaks against them."""
    u, v, w = first, first + 1, first + 2
    if table.width <= w:
        return u, v
    if table.is_measurement(u) != table.is_measurement(v) and table.rows > 1:
        return None
    shared, next_shared = table.sharing(u, v), table.sharing(v, w)
    may_be_an_id = table.counts_rows(u) and not table.counts_rows(v)
    if may_be_an_id and next_shared > SHARED and names and _ROW_ID.fullmatch(_plain(names[u])):
        return v, w
    is_constant = table.rows > 3 and 1 in (len(table.labels(u)), len(table.labels(v)))
    if shared > 0 and not (may_be_an_id or is_constant):
        return None if table.rows > 3 and next_shared > shared + SHARED else (u, v)

    columns = [j for j in range(v if shared else u, min(table.width, WIDEST)) if len(table.labels(j)) > 1]
    columns = [j for j in columns if not table.is_measurement(j)]
    rivals = [pair for pair in combinations(columns, 2) if table.sharing(*pair) > SHARED]
    if rivals:  # numbers may coincide by chance, and words do not
        return rivals[0] if len(rivals) == 1 and not table.is_numeric(rivals[0][0]) else None
    return u, v  # nothing is shared: a bipartite network, or a star
