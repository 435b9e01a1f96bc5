"""Finite, connected, loopless multigraphs."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, Literal, cast

import numpy as np

from cocycle.core import places as placing
from cocycle.core.arguments import given
from cocycle.core.arguments.checks import edge_index, require, require_choice
from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.boards import on_squares, require_squares
from cocycle.core.building import editing, products
from cocycle.core.building.editing import Parts
from cocycle.core.foreign import frames
from cocycle.core.foreign.graphs import unpack
from cocycle.core.foreign.matrices import doubt_small_matrix, matrix_edges
from cocycle.core.labels import Vertex, extended, number_vertices, position_of, require_connected
from cocycle.core.places import Places, Positions
from cocycle.core.value import Displayable, Value
from cocycle.runtime import errors
from cocycle.runtime.arguments import as_integer, brief
from cocycle.runtime.errors import InputError, WrongLengthError
from cocycle.runtime.limits import check_size

Labels = Sequence[Vertex]
Loops = Literal["refuse", "drop", "subdivide"]


class Graph(Value):
    """A finite connected multigraph without loops.

    `edges` holds pairs of hashable labels. It may instead be a string in graph6 or sparse6, a dict
    of neighbour lists, a dict of dicts of multiplicities, an undirected graph of NetworkX, igraph,
    Sage or chipfiring, one of NetworkX's views or dicts of dicts, or a pandas DataFrame of edges or
    of a labelled matrix.

    Vertices keep the order of `vertices`, or else of first appearance; an edge is known by its
    index. Two graphs are equal when they list the same vertices and edges in the same order.

    A loop is refused unless `loops` is "drop" or "subdivide", since the two give different ranks.
    A method that changes the graph returns a new one, which keeps the order of the vertices and
    edges that stay, and their `positions` where it can. It too must be connected.

    >>> G = cc.Graph([("a", "b"), ("a", "b"), ("b", "c")])
    >>> G.vertices, G.genus
    (('a', 'b', 'c'), 1)
    """

    _labels: Labels
    _skeleton: Skeleton
    _name: str | None
    _subdivides: "tuple[Graph, int] | None" = None

    def __init__(
        self,
        edges: Iterable[Any] | Any,
        vertices: Iterable[Vertex] | None = None,
        *,
        loops: Loops = "refuse",
    ) -> None:
        if vertices is None:
            doubt_small_matrix(edges, "pairs")
        elif isinstance(edges, str | bytes):
            raise InputError("graph6 numbers its vertices itself; give it no vertices, and relabel")
        edges, listed = unpack(edges)
        self._fill(*number_vertices(edges, listed if vertices is None else vertices), loops)

    @staticmethod
    def _numbered(labels: Labels, ends: Ints, loops: Loops) -> "Graph":
        """From checked labels, and edges by position."""
        graph = object.__new__(Graph)
        graph._fill(labels, ends, loops)
        return graph

    def _fill(self, labels: Labels, ends: Ints, loops: Loops) -> None:
        if not labels:
            raise errors.EmptyGraphError("the graph has no vertices")
        labels, ends = _without_loops(labels, ends.reshape(-1, 2), loops)
        skeleton = Skeleton(len(labels), ends)
        require_connected(skeleton, labels)
        vars(self).update(_labels=labels, _skeleton=skeleton, _name=None)

    @staticmethod
    def _trusted(
        skeleton: Skeleton,
        labels: Labels | None = None,
        name: str | None = None,
        places: Places | None = None,
    ) -> "Graph":
        """Wrap a skeleton that is known to be connected and loopless."""
        graph = object.__new__(Graph)
        vars(graph).update(_labels=labels or range(skeleton.n), _skeleton=skeleton, _name=name)
        if places is not None:
            vars(graph).update(_own_places=places)
        return graph

    @property
    def _parts(self) -> Parts:
        return Parts(self._labels, self._skeleton.ends, self._places)

    @staticmethod
    def _of(parts: Parts, loops: Loops = "refuse") -> "Graph":
        graph = Graph._numbered(parts.labels, parts.ends, loops)
        skeleton = graph._skeleton
        places = placing.completed(parts.places, skeleton.n, skeleton.ends)  # loops add vertices
        return Graph._trusted(skeleton, graph._labels, None, places)

    @staticmethod
    def from_networkx(graph: Any, *, loops: Loops = "refuse") -> "Graph":
        """The graph of a NetworkX Graph or MultiGraph. Edge attributes are not read."""
        return Graph(graph, loops=loops)

    @staticmethod
    def from_matrix(
        matrix: Any, vertices: Iterable[Vertex] | None = None, *, loops: Loops = "refuse"
    ) -> "Graph":
        """The graph with `matrix[i][j]` edges between vertices i and j; dense or SciPy sparse.

        A pandas DataFrame gives its labels, and its columns are matched to its rows by them.

        >>> cc.Graph.from_matrix([[0, 2], [2, 0]], vertices=["a", "b"]).edges
        (('a', 'b'), ('a', 'b'))
        """
        if frames.is_frame(matrix):
            matrix, own = frames.labelled_matrix(matrix)
            vertices = own if vertices is None else vertices
        n, ends = matrix_edges(matrix)
        if vertices is None:
            return Graph(ends, range(n), loops=loops)
        labels = given.labels_in_order(vertices)
        if len(labels) != n:
            raise WrongLengthError(f"the matrix has {n} rows, but {len(labels)} vertices are given")
        return Graph([(labels[u], labels[v]) for u, v in ends.tolist()], labels, loops=loops)

    def to_networkx(self) -> Any:
        """A NetworkX MultiGraph whose edge keys are the edge indices."""
        import networkx

        graph = networkx.MultiGraph()
        graph.add_nodes_from(self._labels)
        graph.add_edges_from((u, v, index, {}) for index, (u, v) in enumerate(self.edges))
        return graph

    @cached_property
    def vertices(self) -> tuple[Vertex, ...]:
        """The labels, in order."""
        return tuple(self._labels)

    @cached_property
    def edges(self) -> tuple[tuple[Vertex, Vertex], ...]:
        """The two ends of each edge, in order."""
        first, second = self._skeleton.ends.T.tolist()
        label = self.vertices.__getitem__
        return tuple(zip(map(label, first), map(label, second), strict=True))

    @property
    def genus(self) -> int:
        """The number of independent cycles, |E| − |V| + 1."""
        return self._skeleton.genus

    @property
    def name(self) -> str | None:
        """The family that the graph was built as, such as "grid:4,5". Equality ignores it."""
        return self._name

    @cached_property
    def _own_places(self) -> Places | None:
        """Those that are stored. A subdivision is seldom drawn, so it finds its own late."""
        if self._subdivides is None:
            return None
        graph, k = self._subdivides
        return placing.subdivided(graph._places, graph._skeleton.ends, k)

    @cached_property
    def _places(self) -> Places | None:
        if self._own_places is not None:
            return self._own_places
        if self._name is not None:
            return cast(Places | None, Displayable._usual_places(self))
        return placing.of_pairs(self._labels, self._skeleton.ends)

    @property
    def positions(self) -> dict[Vertex, tuple[float, float]] | None:
        """Where each vertex is drawn, as (x, y); None leaves that to `draw`. Equality ignores it.

        Families have their usual ones, and so has a grid whose labels are (row, column).

        >>> cc.families.path(2).positions
        {0: (0.0, 0.0), 1: (1.0, 0.0)}
        """
        if self._places is None:
            return None
        pairs = zip(self._labels, self._places.tolist(), strict=True)
        return {vertex: (place.real, 0.0 - place.imag) for vertex, place in pairs}

    def with_positions(self, positions: Positions) -> "Graph":
        """An equal graph that is drawn with each vertex at its (x, y).

        >>> cc.Graph([("a", "b")]).with_positions({"a": (0, 1), "b": (0, 0)}).squares
        {'a': (0, 0), 'b': (1, 0)}
        """
        places = placing.given(self._labels, positions)
        return Graph._trusted(self._skeleton, self._labels, self._name, places)

    @property
    def squares(self) -> dict[Vertex, tuple[int, int]]:
        """The row and column of each vertex of a board, from the top left. A sink has none.

        >>> G = cc.families.queen(2, 3)
        >>> cc.Divisor(G.relabel(G.squares), {(1, 2): 1}).values
        (0, 0, 0, 0, 0, 1)
        """
        pairs = zip(self._labels, require_squares(self._places).tolist(), strict=True)
        return {vertex: (row, column) for vertex, (row, column) in pairs if row >= 0}

    @cached_property
    def _numbers(self) -> dict[Vertex, int]:
        return {label: number for number, label in enumerate(self._labels)}

    def index(self, vertex: Vertex) -> int:
        """The position of `vertex` in `vertices`."""
        if type(vertex) is int and isinstance(self._labels, range) and vertex in self._labels:
            return vertex
        return position_of(vertex, self._numbers, self._labels)

    def _root(self, q: Vertex | None) -> int:
        """The position of an optional base vertex, which defaults to the first."""
        return 0 if q is None else self.index(q)

    def _named(self, positions: Iterable[int] | Ints) -> tuple[Vertex, ...]:
        listed = positions.tolist() if isinstance(positions, np.ndarray) else positions
        labels = self._labels
        return tuple(listed if isinstance(labels, range) else map(labels.__getitem__, listed))

    def _some(self, vertices: Iterable[Vertex], may_be_one: bool = True) -> list[int]:
        """The positions of some vertices, in whatever form a caller gives them."""
        has = self.__contains__
        chosen = given.some(vertices, self._labels, "vertices", has, has if may_be_one else None)
        return list(map(self.index, chosen))

    def _mask(self, vertices: Iterable[Vertex]) -> Ints:
        mask = np.zeros(self._skeleton.n, dtype=bool)
        mask[self._some(vertices)] = True
        return mask

    def _each(self, values: Any, missing: Any = 0, without: int | None = None) -> list[Any]:
        """A value for each vertex, in whatever form a caller gives them. A table is a board."""
        is_table = isinstance(values, list | np.ndarray) and getattr(values, "ndim", 1) > 0
        if is_table and len(values) and all(isinstance(row, list | np.ndarray) for row in values):
            rows = values.tolist() if isinstance(values, np.ndarray) else values
            if (board := on_squares(self._places, rows)) is not None:
                return [board.get(v, missing) for v in range(self._skeleton.n)]
        return given.listed(values, self._labels, "vertices", self.index, missing, without)

    def _edge(self, index: Any) -> int:
        return edge_index(index, self._skeleton.m)

    def degree(self, vertex: Vertex) -> int:
        """The number of edges at `vertex`."""
        return int(self._skeleton.degrees[self.index(vertex)])

    def neighbours(self, vertex: Vertex) -> tuple[Vertex, ...]:
        """The vertices that share an edge with it, once each and in order. Also `neighbors`.

        >>> cc.families.petersen().neighbours(0)
        (1, 4, 5)
        """
        v, (start, neighbour, _) = self.index(vertex), self._skeleton.adjacency
        return self._named(neighbour[start[v] : start[v + 1]])

    neighbors = neighbours

    def multiplicity(self, u: Vertex, v: Vertex) -> int:
        """The number of edges between two vertices.

        >>> cc.families.banana(3).multiplicity(0, 1)
        3
        """
        i, j, (start, neighbour, _) = self.index(u), self.index(v), self._skeleton.incidence
        return int(np.count_nonzero(neighbour[start[i] : start[i + 1]] == j))

    def adjacency_matrix(self) -> Any:
        """The multiplicities, as a SciPy sparse array in the order of `vertices`.

        >>> cc.families.banana(3).adjacency_matrix().toarray().tolist()
        [[0, 3], [3, 0]]
        """
        return self._skeleton.adjacency.matrix()

    def laplacian(self) -> Any:
        """Δ: the degrees on the diagonal, less the adjacency matrix. A SciPy sparse array.

        >>> cc.families.banana(3).laplacian().toarray().tolist()
        [[3, -3], [-3, 3]]
        """
        return self._skeleton.laplacian()

    def add_edges(self, edges: Iterable[Any], *, loops: Loops = "refuse") -> "Graph":
        """The graph with these pairs as its last edges. A new label is a new last vertex.

        >>> cc.families.path(2).add_edges([(0, 1), (1, "x")])
        Graph([(0, 1), (0, 1), (1, 'x')], vertices=[0, 1, 'x'])
        """
        return Graph._of(editing.with_edges(self._parts, unpack(edges)[0]), loops)

    def remove_edges(self, edges: Iterable[Any]) -> "Graph":
        """The graph without some edges, each an index or a pair. A pair takes one parallel edge.

        >>> cc.families.complete(4).remove_edges([0, (3, 2)]).edges
        ((0, 2), (0, 3), (1, 2), (1, 3))
        """
        chosen = editing.chosen_edges(self._skeleton.ends, edges, self.index)
        return Graph._of(self._parts._replace(ends=self._skeleton.ends[~chosen]))

    def contract_edges(self, edges: Iterable[Any], *, loops: Loops = "refuse") -> "Graph":
        """The graph with some edges shrunk to their earlier ends. Parallel edges become `loops`.

        >>> cc.families.cycle(3).contract_edges([(0, 1)])
        Graph([(0, 2), (2, 0)], vertices=[0, 2])
        """
        chosen = editing.chosen_edges(self._skeleton.ends, edges, self.index)
        return Graph._of(editing.contracted(self._parts, chosen), loops)

    def remove_vertices(self, vertices: Iterable[Vertex]) -> "Graph":
        """The graph without some vertices and their edges. The others keep their labels.

        >>> cc.families.cycle(4).remove_vertices([1])
        Graph([(2, 3), (3, 0)], vertices=[0, 2, 3])
        """
        return Graph._of(editing.restricted(self._parts, ~self._mask(vertices)))

    def relabel(
        self, names: Mapping[Vertex, Vertex] | Callable[[Vertex], Vertex] | Iterable[Vertex]
    ) -> "Graph":
        """The graph with new labels: a mapping for some, a function, or a list of all in order.

        >>> cc.families.path(3).relabel({0: "q"}).edges, cc.families.path(3).relabel("abc").edges
        ((('q', 1), (1, 2)), (('a', 'b'), ('b', 'c')))
        """
        return Graph._of(editing.relabelled(self._parts, names, self.index))

    def cartesian_product(self, other: "Graph") -> "Graph":
        """The graph on the pairs (u, v), in which an edge moves one of the two along an edge.

        >>> cc.families.cycle(3).cartesian_product(cc.families.path(2)).neighbours((0, 0))
        ((0, 1), (1, 0), (2, 0))
        """
        require(other, Graph)
        return Graph._of(products.graph_product(self._parts, other._parts, False))

    def strong_product(self, other: "Graph") -> "Graph":
        """The `cartesian_product`, with both diagonals for each pair of edges.

        >>> cc.families.path(2).strong_product(cc.families.path(2)).genus
        3
        """
        require(other, Graph)
        return Graph._of(products.graph_product(self._parts, other._parts, True))

    def join(self, other: "Graph") -> "Graph":
        """Both graphs, and an edge from each vertex of one to each vertex of the other.

        If the two share a label, all the other's vertices take the next free integers.

        >>> cc.families.path(2).join(cc.families.path(2)).edges
        ((0, 1), (2, 3), (0, 2), (0, 3), (1, 2), (1, 3))
        """
        require(other, Graph)
        return Graph._of(products.join(self._parts, other._parts))

    def cone(self, apex: Vertex | None = None) -> "Graph":
        """The `join` with one new vertex, by default the next free integer.

        >>> cc.families.cycle(3).cone("top").neighbours("top")
        (0, 1, 2)
        """
        if apex is not None and apex in self:
            raise InputError(f"the apex must be a new vertex, and {brief(apex)} is not")
        return self.join(Graph([], [extended(self._labels, 1)[-1] if apex is None else apex]))

    def glue(self, other: "Graph", v: Vertex | None = None, w: Vertex | None = None) -> "Graph":
        """Both graphs, where the other's vertex w becomes v. Labels are kept as in `join`.

        By default v and w are the first vertices.

        >>> cc.families.banana(2).glue(cc.families.banana(2), 1, 0).edges
        ((0, 1), (0, 1), (1, 2), (1, 2))
        """
        require(other, Graph)
        return Graph._of(products.glued(self._parts, other._parts, self._root(v), other._root(w)))

    def line_graph(self) -> "Graph":
        """The simple graph on the indices of the edges, where those that share an end are joined.

        >>> cc.families.path(4).line_graph().edges
        ((0, 1), (1, 2))
        """
        return Graph._of(editing.line_graph(self._parts, self._skeleton))

    def subdivide(self, k: int) -> "Graph":
        """The graph with each edge cut into `k` parts.

        The new vertices come last, edge by edge, and are labelled by the next free integers.

        >>> cc.Graph([(0, 1)]).subdivide(3).edges
        ((0, 2), (2, 3), (3, 1))
        """
        k = as_integer(k, "the number of parts", minimum=1)
        n, m = self._skeleton.n, self._skeleton.m
        check_size(n + m * (k - 1), m * k)
        if k == 1 or not m:
            return self
        graph = Graph._trusted(self._skeleton.subdivided(k), extended(self._labels, m * (k - 1)))
        vars(graph).update(_subdivides=(self, k))
        return graph

    def __contains__(self, vertex: Vertex) -> bool:
        try:
            self.index(vertex)
        except errors.UnknownVertexError:
            return False
        return True

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Graph):
            return NotImplemented
        return self is other or (
            np.array_equal(self._skeleton.ends, other._skeleton.ends)
            and (self._labels == other._labels or self.vertices == other.vertices)
        )

    @cached_property
    def _hash(self) -> int:
        return hash((self.vertices, self._skeleton.ends.tobytes()))

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[Any, ...]:
        places = () if self._own_places is None else (self._own_places,)
        return _restore, (self._labels, self._skeleton.ends, self._name, *places)

    def __repr__(self) -> str:
        n, m = self._skeleton.n, self._skeleton.m
        if self._name is None and m <= 12:
            return f"Graph({list(self.edges)}, vertices={list(self._labels)})"
        name = f" {self._name}" if self._name else ""
        return f"<Graph{name} with {n:,} vertices, {m:,} edges, genus {self.genus:,}>"


def _restore(labels: Labels, ends: Ints, name: str | None, places: Places | None = None) -> Graph:
    """Pickles name this function, so its name and arguments are fixed."""
    return Graph._trusted(Skeleton(len(labels), np.array(ends)), labels, name, places)


def _without_loops(labels: Labels, ends: Ints, loops: Loops) -> tuple[Labels, Ints]:
    require_choice(loops, Loops, "loops")
    is_loop = ends[:, 0] == ends[:, 1]
    if not is_loop.any():
        return labels, ends
    if loops == "drop":
        return labels, ends[~is_loop]
    found = np.flatnonzero(is_loop)
    if loops == "refuse":
        raise errors.LoopError(
            f"edge {found[0]} is a loop at {brief(labels[ends[found[0], 0]])}; say what to do with "
            "--loops drop or --loops subdivide (in Python, loops='drop'); their ranks differ"
        )
    check_size(len(labels) + len(found), len(ends) + len(found))
    # Second halves go last, so that every other edge keeps its index.
    ends[found, 1] = len(labels) + np.arange(len(found))
    return extended(labels, len(found)), np.vstack([ends, ends[found, ::-1]])


def require_same_graph(first: Graph, second: Graph) -> None:
    if first == second:
        return
    if set(first.vertices) != set(second.vertices):
        reason = "their vertices differ"
    elif first.vertices != second.vertices:
        reason = "they list their vertices in different orders"
    else:
        reason = "their lists of edges differ"
    raise errors.GraphMismatchError(f"the two values live on different graphs: {reason}")
