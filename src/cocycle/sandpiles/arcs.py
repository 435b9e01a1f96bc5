"""A directed multigraph as arrays, and how one is read from other libraries' objects."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Adjacency
from cocycle.core.foreign import adjacency, graphs
from cocycle.core.foreign.matrices import doubt_small_matrix
from cocycle.core.graph import Graph
from cocycle.core.labels import Vertex, at_most, number_vertices
from cocycle.runtime.arguments import as_integer, brief
from cocycle.runtime.errors import InputError, SizeLimitError
from cocycle.runtime.limits import MAX_EDGES

MAX_DEGREE = 2**31 - 1  # kernels hold a multiplicity in 32 bits

Counts = Mapping[tuple[Vertex, Vertex], int]


class Arcs:
    """`out` leaves out the loops. They only raise a vertex's threshold, which is in `degrees`."""

    def __init__(self, out: Adjacency, loops: Ints) -> None:
        self.out, self.loops, self.n = out, loops, len(loops)
        self.losses: Ints = self._row_sums(out.multiplicity.astype(np.int64), out.start)
        self.degrees: Ints = self.losses + loops

    @staticmethod
    def of_matrix(matrix: Any) -> "Arcs":
        from scipy import sparse

        loops = matrix.diagonal()
        rest = sparse.csr_array(matrix - sparse.diags_array(loops, dtype=np.int64))
        rest.eliminate_zeros()
        rest.sort_indices()
        columns = rest.indices.astype(np.int32), rest.data.astype(np.int32)
        return Arcs(Adjacency(rest.indptr.astype(np.int64), *columns), loops)

    @staticmethod
    def _row_sums(entries: Ints, start: Ints) -> Ints:
        return np.diff(np.append(0, np.cumsum(entries))[start])

    @cached_property
    def into(self) -> Adjacency:
        return Arcs.of_matrix(self.out.matrix().T).out

    @cached_property
    def is_symmetric(self) -> bool:
        return all(map(np.array_equal, self.out, self.into))

    def fired(self, chips: Ints, script: Ints) -> Ints:
        """In Python ints."""
        start, tail, multiplicity = self.into
        chips, script = chips.astype(object), script.astype(object)
        received = self._row_sums(script[tail] * multiplicity, start)
        return np.asarray(chips - script * self.losses + received)

    def closed_components(self) -> list[Ints]:
        """The strong components that no arc leaves, in the order of their first vertices."""
        from scipy.sparse.csgraph import connected_components

        _, component = connected_components(self.out.matrix(), connection="strong")
        tails = np.repeat(component, np.diff(self.out.start))
        closed = np.flatnonzero(~np.isin(component, tails[tails != component[self.out.neighbour]]))
        closed = closed[np.argsort(component[closed], kind="stable")]
        return sorted(np.split(closed, np.flatnonzero(np.diff(component[closed])) + 1), key=min)

    def among(self, vertices: Ints) -> "Arcs":
        inner = Arcs.of_matrix(self.out.matrix()[vertices][:, vertices])
        return Arcs(inner.out, self.loops[vertices])

    def edges_off(self, sink: int) -> Ints | None:
        """Those of an undirected graph with the same sandpile, if there is one of a fair size."""
        from scipy import sparse

        matrix, others = self.out.matrix(), np.arange(self.n) != sink
        inner = matrix[others][:, others]
        if (inner != inner.T).nnz or self.losses[others].sum() > MAX_EDGES:
            return None
        arcs = sparse.coo_array(matrix)
        kept = (arcs.row != sink) & ((arcs.row < arcs.col) | (arcs.col == sink))
        return np.repeat(np.stack([arcs.row, arcs.col], axis=1)[kept], arcs.data[kept], axis=0)


def read(
    source: Any, directed: bool | None, vertices: Iterable[Vertex] | None
) -> tuple[Graph, Arcs]:
    """The graph that configurations live on, and the arcs."""
    from scipy import sparse

    counts, listed = _counted(source, directed)
    labels, ends = number_vertices(list(counts), listed if vertices is None else vertices)
    totals = Counter[Vertex]()
    for (tail, _), count in counts.items():
        totals[tail] += count
        if totals[tail] > MAX_DEGREE:
            raise SizeLimitError(f"more than {MAX_DEGREE:,} arcs leave {brief(tail)}")
    entries = np.array(list(counts.values()), dtype=np.int64), ends.reshape(-1, 2).T
    arcs = Arcs.of_matrix(sparse.csr_array(entries, shape=(len(labels),) * 2))
    return underlying(labels, arcs), arcs


def underlying(labels: Sequence[Vertex], arcs: Arcs) -> Graph:
    """With as many edges as go the busier way, or with single ones if those are too many."""
    from scipy import sparse

    matrix = arcs.out.matrix()
    upper = sparse.triu(matrix.maximum(matrix.T), format="csr").tocoo()
    counts = upper.data if upper.data.sum() <= MAX_EDGES else 1
    ends = np.repeat(np.stack([upper.row, upper.col], axis=1), counts, axis=0)
    return Graph._numbered(labels, ends, "refuse")


def _counted(source: Any, directed: bool | None) -> tuple[Counts, Iterable[Vertex] | None]:
    if graphs.is_sage_sandpile(source):
        return _counted(source.dict(), directed)[0], graphs.sage_vertices(source)
    if isinstance(source, Mapping) and directed is not False and graphs.is_directed(source) is None:
        adjacency.refuse_other_dicts(source)
        listed = adjacency.Adjacency(source)
        graphs.mention_weights(listed.attributes())
        return listed.counts, listed.vertices
    says = False if isinstance(source, str | bytes) else graphs.is_directed(source)
    doubt_small_matrix(source, "arcs")
    if says is None and directed is None:
        raise InputError(
            "a list of pairs may hold arcs or edges; say which with directed=True or directed=False"
        )
    if None not in (says, directed) and says != directed:
        raise InputError(f"the graph is {'un' * (not says)}directed, unlike what directed= says")
    vertices: Iterable[Vertex] | None
    if hasattr(source, "edge_iterator") and source.weighted():  # Sage counts these weights
        rows, vertices = source.edge_iterator(labels=True), graphs.sage_vertices(source)
    else:
        rows, vertices = graphs.unpack(source, bool(says or directed))
    counts = Counter[tuple[Vertex, Vertex]]()
    for number, row in enumerate(at_most(rows, MAX_EDGES, "arcs")):
        try:
            u, v, count = (*row, 1) if len(row) == 2 and not isinstance(row, str) else tuple(row)
            both = {(u, v)} if says or directed else {(u, v), (v, u)}
        except (TypeError, ValueError):
            complaint = f"arc {number} must be two vertices and perhaps a count, not {brief(row)}"
            raise InputError(complaint) from None
        count = as_integer(count, f"the number of arcs from {brief(u)} to {brief(v)}", 0)
        counts.update(dict.fromkeys(sorted(both, key=lambda arc: arc != (u, v)), count))
    return counts, vertices
