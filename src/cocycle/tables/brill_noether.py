"""Brill–Noether tables: how many classes have each degree and rank."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Annotated, Any, Unpack

from cocycle.core.arguments.checks import require
from cocycle.core.boards import aligned
from cocycle.core.graph import Graph
from cocycle.core.labels import label_text
from cocycle.core.value import Value
from cocycle.jacobian.group import Jacobian
from cocycle.runtime.arguments import as_integer
from cocycle.runtime.errors import InputError
from cocycle.runtime.files import PathLike, mention_suffix, write_atomically
from cocycle.runtime.options import Threaded, limited
from cocycle.tables.rank_array import RankArray


class TableOptions(Threaded, total=False):
    memory_limit: Annotated[int | None, None, "In bytes; by default half of all there is."]


class _FrozenDict(dict[int, dict[int, int]]):
    """pandas takes only the keys of a mapping that is no dict."""

    def _refuse(self, *_: Any, **__: Any) -> Any:
        raise AttributeError(f"a {type(self).__name__} is immutable")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse
    get, values, items = Mapping.get, Mapping.values, Mapping.items  # type: ignore[assignment]


class BrillNoetherTable(Value, _FrozenDict):
    """For each degree from 0 to 2g − 2, the number of classes of each rank: `table[d][r]`.

    `to_csv`, `to_latex` and `to_pandas` export it, with a row for each degree.
    """

    _rows: tuple[tuple[tuple[int, int], ...], ...]

    def __init__(self, counts: Mapping[int, Mapping[int, int]]) -> None:
        vars(self).update(_rows=tuple(tuple(sorted(counts[d].items())) for d in range(len(counts))))
        super().__init__({d: dict(row) for d, row in enumerate(self._rows)})

    def __getitem__(self, degree: int) -> dict[int, int]:
        if degree not in range(len(self)):
            raise KeyError(degree)
        return dict(self._rows[degree])

    def __iter__(self) -> Iterator[int]:
        return iter(range(len(self)))

    def __len__(self) -> int:
        return len(self._rows)

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(self._rows)

    def __reduce__(self) -> tuple[Any, ...]:
        return BrillNoetherTable, (dict(self),)

    @property
    def ranks(self) -> range:
        """From the lowest rank that occurs to the highest."""
        found = [rank for row in self._rows for rank, _ in row]
        return range(min(found), max(found) + 1)

    def _lines(self, corner: str, absent: object) -> list[list[Any]]:
        body = [[d, *(row.get(r, absent) for r in self.ranks)] for d, row in self.items()]
        return [[corner, *self.ranks], *body]

    def __repr__(self) -> str:
        return aligned(self._lines("d \\ r", "."), "  ")

    def to_csv(self, path: PathLike | None = None) -> str:
        """A row for each degree and a column for each rank. With a `path`, it is also written.

        >>> print(cc.brill_noether_table(cc.families.banana(3)).to_csv())
        degree,rank -1,rank 0,rank 1
        0,2,1,0
        1,1,2,0
        2,0,2,1
        """
        _, *body = self._lines("", 0)
        head = ["degree", *(f"rank {r}" for r in self.ranks)]
        lines = (",".join(map(label_text, line)) for line in [head, *body])
        return _exported(lines, path, "CSV", ".csv")

    def to_latex(self, path: PathLike | None = None) -> str:
        r"""A `tabular` that needs no package. With a `path`, it is also written.

        >>> print(cc.brill_noether_table(cc.families.cycle(3)).to_latex())
        \begin{tabular}{r|rr}
        $d \backslash r$ & $-1$ & $0$ \\
        \hline
        $0$ & $2$ & $1$ \\
        \end{tabular}
        """
        lines = self._lines(r"d \backslash r", r"\cdot")
        head, *body = (" & ".join(f"${label_text(x)}$" for x in line) + r" \\" for line in lines)
        opening = rf"\begin{{tabular}}{{r|{'r' * len(self.ranks)}}}"
        return _exported([opening, head, r"\hline", *body, r"\end{tabular}"], path, "LaTeX", ".tex")

    def to_pandas(self) -> Any:
        """A DataFrame, indexed by degree and with a column for each rank.

        >>> int(cc.brill_noether_table(cc.families.complete(4)).to_pandas().loc[3, 1])
        4
        """
        try:
            import pandas
        except ImportError:
            raise InputError("to_pandas needs pandas, which is not installed") from None
        counts = [line[1:] for line in self._lines("", 0)[1:]]
        frame = pandas.DataFrame(counts, columns=list(self.ranks))
        return frame.rename_axis(index="degree", columns="rank")


def _exported(lines: Iterable[str], path: PathLike | None, content: str, suffix: str) -> str:
    text = "".join(f"{line}\n" for line in lines)
    if path is not None:
        mention_suffix(path, content, suffix)
        write_atomically(path, text)
    return text


def _shifted(counts: dict[int, int], excess: int) -> dict[int, int]:
    return {rank + excess: count for rank, count in counts.items()}


@limited("the table")
def rank_counts(graph: Graph, degree: int, **options: Unpack[TableOptions]) -> dict[int, int]:
    """How many classes of this degree have each rank. Ranks that do not occur are left out.

    A table that would pass `memory_limit` (bytes; by default half of all) is refused first.

    Args:
        graph: A `Graph`.
        degree: The number of chips.

    Cost: At most that of `brill_noether_table`.
    Source: The manual, under "Gonality and Brill–Noether tables".

    >>> cc.rank_counts(cc.families.petersen(), 5)
    {-1: 704, 0: 1210, 1: 86}
    """
    require(graph, Graph)
    degree = as_integer(degree, "the degree")
    excess = max(0, degree - graph.genus + 1)
    if degree < 2 * excess:
        return {excess - 1: Jacobian(graph).order}
    array = RankArray(graph, options.get("threads"), options.get("memory_limit"))
    while array.degree < degree - 2 * excess:
        array.advance()
    return _shifted(array.counts, excess)


@limited("the table")
def brill_noether_table(graph: Graph, **options: Unpack[TableOptions]) -> BrillNoetherTable:
    r"""`rank_counts` for every degree from 0 to 2g − 2. Outside those, r = max(−1, d − g).

    Args:
        graph: A `Graph`.

    Cost: About n·g steps for each element of the Jacobian.
    Source: The manual, under "Gonality and Brill–Noether tables".

    >>> cc.brill_noether_table(cc.families.complete(4))
    d \ r  -1   0   1  2
        0  15   1   .  .
        1  12   4   .  .
        2   6  10   .  .
        3   .  12   4  .
        4   .   .  15  1
    """
    array = RankArray(graph, options.get("threads"), options.get("memory_limit"))
    rows, genus = {0: array.counts}, graph.genus
    while array.degree < genus - 1:
        array.advance()
        rows[array.degree] = array.counts
    for degree in range(genus, 2 * genus - 1):
        rows[degree] = _shifted(rows[2 * genus - 2 - degree], degree - genus + 1)
    return BrillNoetherTable(rows)
