"""The abelian sandpile model on a directed or undirected multigraph."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property, partial
from itertools import accumulate
from typing import Any

import numpy as np

from cocycle.chips.sandpiles import Stabilization, refuse_debt
from cocycle.chips.superstable import closed_downward
from cocycle.core.arguments.checks import described
from cocycle.core.arrays.integers import Ints, exact_array
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.divisor import Divisor, FiringScript
from cocycle.core.foreign.graphs import is_sage_sandpile
from cocycle.core.graph import Graph
from cocycle.core.labels import Vertex
from cocycle.core.metric.graph import MetricGraph
from cocycle.core.value import PlainValue
from cocycle.jacobian.group import Seed, generator
from cocycle.jacobian.presentation import Presentation
from cocycle.runtime.arguments import brief
from cocycle.runtime.clock import Clock, ProgressOption, tick
from cocycle.runtime.errors import InputError
from cocycle.sandpiles import arcs as reading
from cocycle.sandpiles.arcs import Arcs
from cocycle.sandpiles.halting import ever_stops
from cocycle.sandpiles.toppling import Toppler, UndirectedToppler
from cocycle.sandpiles.tutte import h_vector

Chips = Any
"""Whatever `Sandpile.configuration` takes."""


class Sandpile(PlainValue):
    """A vertex with at least as many chips as arcs leave it *topples*, sending one along each.

    `graph` is a `Graph`; a dict that gives each vertex a list of the heads of its arcs, or a dict
    of their numbers; a graph of NetworkX, igraph or Sage; or Sage's Sandpile. It may also list
    pairs, or triples with a count, and `directed` then says whether those are arcs. A loop is one
    arc.

    The `sink` never topples, and every vertex needs a path to it. By default it is the first
    that will do. If none will, it is None, and only `stops` can be asked.

    Methods take whatever `configuration` does. They return divisors on `graph`, which is
    undirected, so move their chips with `topple`. Nothing is computed until it is asked for;
    `time_limit` and `progress` apply to each such question.

    >>> pile = cc.Sandpile({0: [], 1: [0, 2], 2: [1, 1, 0]}, sink=0)
    >>> pile.order, pile.identity
    (4, Divisor(2(2)))
    >>> pile.stabilize([2, 3])
    Stabilization(configuration=Divisor(2(2)), odometer=FiringScript(2(1) + (2)))
    """

    graph: Graph
    sink: Vertex | None
    _arcs: Arcs
    _clock: Callable[[], Clock]

    def __init__(
        self,
        graph: Any,
        sink: Vertex | None = None,
        vertices: Iterable[Vertex] | None = None,
        *,
        directed: bool | None = None,
        time_limit: float | None = None,
        progress: ProgressOption = None,
    ) -> None:
        if isinstance(graph, MetricGraph | Divisor) or hasattr(graph, "tocoo"):
            raise InputError(f"a sandpile needs a finite graph, not {described(graph)}")
        clock = partial(Clock, "the sandpile", time_limit, progress)
        with clock():
            if sink is None and (isinstance(graph, Sandpile) or is_sage_sandpile(graph)):
                sink = graph.sink if isinstance(graph, Sandpile) else graph.sink()
            if isinstance(graph, Graph | Sandpile) and (directed or vertices is not None):
                raise InputError(f"a {type(graph).__name__} has its own directions and vertices")
            if isinstance(graph, Graph):
                arcs = Arcs(graph._skeleton.adjacency, np.zeros(graph._skeleton.n, dtype=np.int64))
                vars(self).update(is_undirected=True)
            elif isinstance(graph, Sandpile):
                graph, arcs = graph.graph, graph._arcs
            else:
                graph, arcs = reading.read(graph, directed, vertices)
            vars(self).update(graph=graph, _arcs=arcs, _clock=clock)
            vars(self).update(sink=self._checked_sink(sink))

    def _checked_sink(self, sink: Vertex | None) -> Vertex | None:
        labels, place = self.graph._labels, self.graph._root(sink)
        if self.is_undirected:
            return labels[place]
        closed = self._arcs.closed_components()
        if sink is None:
            return labels[closed[0][0]] if len(closed) == 1 else None
        for part in closed:
            if place not in part:
                stranded = brief(labels[part[0]])
                raise InputError(f"no path leads from {stranded} to the sink {brief(sink)}")
        return labels[place]

    def _arguments(self) -> tuple[Any, ...]:
        return self.graph, self.sink, self._other_arcs

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, self._arguments()

    @property
    def _is_plain(self) -> bool:
        """Whether the arcs are just the edges of `graph`."""
        own = self.graph._skeleton.adjacency
        return not self._arcs.loops.any() and all(map(np.array_equal, self._arcs.out, own))

    @property
    def _other_arcs(self) -> tuple[tuple[Vertex, Vertex, int], ...] | None:
        return None if self._is_plain else self.arcs

    def __repr__(self) -> str:
        sink = "no sink" if self.sink is None else f"the sink {brief(self.sink)}"
        arcs = self._arcs
        return f"<Sandpile with {arcs.n:,} vertices, {arcs.degrees.sum():,} arcs, {sink}>"

    # The graph

    @property
    def vertices(self) -> tuple[Vertex, ...]:
        """The labels, in order and with the sink."""
        return self.graph.vertices

    @cached_property
    def arcs(self) -> tuple[tuple[Vertex, Vertex, int], ...]:
        """Each (tail, head, count). An undirected edge is an arc each way."""
        rows = zip(self.vertices, self._arcs.out.around(), self._arcs.loops.tolist(), strict=True)
        return tuple(
            (tail, self.vertices[head], count)
            for v, (tail, heads, loops) in enumerate(rows)
            for head, count in sorted((heads | {v: loops}).items())
            if count
        )

    @cached_property
    def is_undirected(self) -> bool:
        """Whether as many arcs go each way between any two vertices."""
        return self._arcs.is_symmetric

    def out_degree(self, vertex: Vertex) -> int:
        """The number of arcs that leave it, loops included."""
        return int(self._arcs.degrees[self.graph.index(vertex)])

    def in_degree(self, vertex: Vertex) -> int:
        """The number of arcs that enter it, loops included."""
        v, (start, _, counts) = self.graph.index(vertex), self._arcs.into
        return int(counts[start[v] : start[v + 1]].sum() + self._arcs.loops[v])

    def laplacian(self) -> Any:
        """A SciPy sparse array, in which row v is what v's toppling takes away."""
        return self._arcs.out.laplacian()

    def reduced_laplacian(self) -> Any:
        """The `laplacian` without the sink's row and column."""
        others = np.arange(self._arcs.n) != self._q
        return self.laplacian()[others][:, others]

    @cached_property
    def _q(self) -> int:
        if self.sink is None:
            raise InputError("this needs a sink, and no vertex can be reached from all others")
        return self.graph.index(self.sink)

    @cached_property
    def _undirected(self) -> Skeleton | None:
        """The sink's own arcs do not matter."""
        if self._is_plain:
            return self.graph._skeleton
        ends = self._arcs.edges_off(self._q)
        return None if ends is None else Skeleton(self._arcs.n, ends)

    @cached_property
    def _toppler(self) -> Toppler:
        if self._undirected is None:
            return Toppler(self._arcs, self._q)
        return UndirectedToppler(self._arcs, self._q, self._undirected)

    # Configurations

    def configuration(self, chips: Chips = None) -> Divisor:
        """From a divisor, a mapping, or a vector with or without the sink. It has none on the sink.

        >>> cc.Sandpile(cc.families.cycle(3)).configuration([4, 5]).values
        (0, 4, 5)
        """
        return self._divisor(self._chips(chips))

    def _chips(self, chips: Chips, has_sink: bool = True) -> Ints:
        if chips is not None and not isinstance(chips, Divisor | FiringScript):
            chips = self.graph._each(chips, without=None if self.sink is None else self._q)
        is_own = isinstance(chips, Divisor) and chips.graph is self.graph
        array: Ints = (chips if is_own else Divisor(self.graph, chips))._array()
        if has_sink:
            array[self._q] = 0
        return array

    def _mirror(self, chips: Ints) -> Ints:
        mirrored = exact_array(self._arcs.degrees - 1 - chips)
        mirrored[self._q] = 0
        return mirrored

    def _divisor(self, chips: Ints) -> Divisor:
        return Divisor._trusted(self.graph, chips)

    @property
    def max_stable(self) -> Divisor:
        """One chip short of toppling, on every vertex but the sink."""
        return self._divisor(self._mirror(self._chips(None)))

    def unstable(self, chips: Chips) -> tuple[Vertex, ...]:
        """The vertices that can topple.

        >>> cc.Sandpile(cc.families.cycle(3)).unstable([1, 2])
        (2,)
        """
        return self.graph._named(np.flatnonzero(self._mirror(self._chips(chips)) < 0))

    def topple(self, chips: Chips, script: Chips) -> Divisor:
        """After each vertex has fired as often as `script` says, whether or not it may.

        The sink may fire too. What reaches it is lost.

        >>> cc.Sandpile({0: [], 1: [2], 2: [0]}).topple([3, 0], {1: 2})
        Divisor((1) + 2(2))
        """
        fired = self._arcs.fired(self._chips(chips), self._chips(script, has_sink=False))
        return self.configuration(fired)

    def stabilize(self, chips: Chips) -> Stabilization:
        """Topple until no vertex can. The order does not matter, and chips may have any size.

        >>> cc.Sandpile({0: [], 1: [2], 2: [0, 1]}).stabilize({1: 10**20}).odometer[2]
        99999999999999999999
        """
        with self._clock():
            refuse_debt(self.graph, array := self._chips(chips))
            room, odometer = self._toppler.settle(self._mirror(array))
            stable = self._divisor(self._mirror(room))
            return Stabilization(stable, FiringScript._trusted(self.graph, odometer))

    def stops(self, chips: Chips) -> bool:
        """Whether toppling ever ends with no sink. It topples like any vertex that has arcs.

        On a directed graph this can take exponential time.

        >>> pile = cc.Sandpile({0: [1], 1: [2], 2: [0, 1]})
        >>> pile.stops([1, 0, 0]), pile.stops([1, 0, 1])
        (True, False)
        """
        with self._clock():
            refuse_debt(self.graph, array := Divisor(self.graph, chips)._array())
            return ever_stops(self._arcs, array)

    # The group

    @cached_property
    def _presentation(self) -> Presentation:
        return Presentation(self._arcs.out, self._q, self._arcs.into)

    @property
    def order(self) -> int:
        """The number of recurrents, and of spanning trees that point to the sink."""
        with self._clock():
            return self._presentation.order

    @property
    def invariant_factors(self) -> tuple[int, ...]:
        """Of the sandpile group: those above 1, ascending. Each divides the next."""
        with self._clock():
            return self._presentation.factors

    @cached_property
    def generators(self) -> tuple[Divisor, ...]:
        """One recurrent configuration for each invariant factor, with that order."""
        with self._clock():
            vertices = self.graph._named(self._presentation.generators)
            words = self._presentation.basis_words
            return tuple(self.recurrent_form(dict(zip(vertices, x, strict=True))) for x in words)

    def coordinates(self, chips: Chips) -> tuple[int, ...]:
        """The class of a configuration, in terms of `generators`.

        >>> pile = cc.Sandpile(cc.families.complete(4))
        >>> pile.coordinates(3 * pile.generators[1])
        (0, 3)
        """
        with self._clock():
            return self._presentation.coordinates_of(self._chips(chips))

    def order_of(self, chips: Chips) -> int:
        """The order of a configuration's class in the group.

        >>> cc.Sandpile(cc.families.cycle(6)).order_of({2: 1})
        3
        """
        with self._clock():
            return self._presentation.order_of(self.coordinates(chips))

    @cached_property
    def identity(self) -> Divisor:
        """The recurrent configuration that is equivalent to zero."""
        return self.recurrent_form(None)

    def recurrent_form(self, chips: Chips) -> Divisor:
        """The one recurrent configuration that is equivalent. The group adds by that of a + b.

        >>> cc.Sandpile(cc.families.cycle(3)).recurrent_form([-1, 0]).values
        (0, 0, 1)
        """
        with self._clock():
            room = self._toppler.superstable(self._mirror(self._chips(chips)))
            return self._divisor(self._mirror(room))

    def superstable_form(self, chips: Chips) -> Divisor:
        """The one superstable configuration that is equivalent.

        >>> cc.Sandpile(cc.families.cycle(3)).superstable_form([1, 1]).values
        (0, 0, 0)
        """
        with self._clock():
            return self._divisor(self._toppler.superstable(self._chips(chips)))

    def is_superstable(self, chips: Chips) -> bool:
        """Whether it has no debt, and firing any multiset of vertices but the sink makes some.

        >>> cc.Sandpile(cc.families.cycle(3)).is_superstable([1, 1])
        False
        """
        with self._clock():
            array = self._chips(chips)
            return bool(array.min() >= 0) and self._toppler.is_superstable(array)

    def is_recurrent(self, chips: Chips) -> bool:
        """Whether it is stable, and adding chips and toppling can lead to it from any other.

        >>> cc.Sandpile(cc.families.cycle(3)).is_recurrent([1, 1])
        True
        """
        return self.is_superstable(self._mirror(self._chips(chips)))

    def _superstables(self) -> Iterator[Ints]:
        return closed_downward(self._arcs.n, self._q, self._toppler.is_superstable)

    def superstables(self) -> Iterator[Divisor]:
        """Every superstable configuration, lazily.

        >>> [c.values for c in cc.Sandpile(cc.families.cycle(3)).superstables()]
        [(0, 0, 0), (0, 0, 1), (0, 1, 0)]
        """
        return map(self._divisor, self._superstables())

    def recurrents(self) -> Iterator[Divisor]:
        """Every recurrent configuration, lazily: `max_stable` less each superstable one.

        >>> [c.values for c in cc.Sandpile(cc.families.cycle(3)).recurrents()]
        [(0, 1, 1), (0, 1, 0), (0, 0, 1)]
        """
        return map(self._divisor, map(self._mirror, self._superstables()))

    @property
    def burning_script(self) -> FiringScript:
        """The least script, at least 1 off the sink, that takes no chips away when it is undone."""
        with self._clock():
            return FiringScript._trusted(self.graph, self._toppler.burning[0])

    @property
    def burning_configuration(self) -> Divisor:
        """What undoing `burning_script` adds. Just the recurrents topple back after getting it."""
        with self._clock():
            return self._divisor(self._toppler.burning[1])

    # Avalanches

    def avalanche(self, chips: Chips, vertex: Vertex) -> Stabilization:
        """Add a chip to `vertex`, and `stabilize`.

        >>> cc.Sandpile(cc.families.cycle(3)).avalanche([1, 1], 1).odometer.values
        (0, 1, 1)
        """
        array = self._chips(chips)
        array[self.graph.index(vertex)] += 1
        return self.stabilize(array)

    def burst_size(self, chips: Chips, vertex: Vertex) -> int:
        """The chips lost in the avalanche from `vertex` that leads from a recurrent to this one.

        >>> cc.Sandpile(cc.families.cycle(3)).burst_size([1, 0], 1)
        2
        """
        with self._clock():
            if not self.is_recurrent(after := self.configuration(chips)):
                raise InputError("only a recurrent configuration has a burst size")
            before = self.recurrent_form(after - Divisor(self.graph, {vertex: 1}))
            return before.degree + 1 - after.degree

    def avalanche_polynomial(self) -> dict[tuple[int, ...], int]:
        """How often each odometer occurs, over all recurrents and all vertices but the sink.

        An odometer is a vector of exponents, in the order of `vertices`.

        >>> cc.Sandpile(cc.families.cycle(3)).avalanche_polynomial()
        {(0, 0, 0): 2, (0, 0, 1): 1, (0, 1, 0): 1, (0, 1, 1): 2}
        """
        with self._clock():
            counts, plain = Counter[tuple[int, ...]](), Toppler(self._arcs, self._q)
            for room in self._superstables():
                tick(1)
                for v in range(self._arcs.n):
                    if v != self._q:
                        room[v] -= 1
                        counts[tuple(plain.settle(room)[1].tolist())] += 1
                        room[v] += 1
            return dict(sorted(counts.items()))

    def avalanche_sizes(self) -> dict[int, int]:
        """The `avalanche_polynomial` in one variable: how many avalanches have so many topplings.

        >>> cc.Sandpile(cc.families.complete(4)).avalanche_sizes()
        {0: 24, 1: 9, 2: 6, 3: 9}
        """
        sizes = Counter[int]()
        for odometer, count in self.avalanche_polynomial().items():
            sizes[sum(odometer)] += count
        return dict(sorted(sizes.items()))

    def markov_chain(
        self,
        start: Chips = None,
        *,
        weights: Mapping[Vertex, float] | Iterable[float] | None = None,
        seed: Seed = None,
    ) -> Iterator[Divisor]:
        """For ever: drop a chip on a random vertex, stabilise, and give the configuration.

        Vertices are chosen in proportion to `weights`, by default alike and with the sink.
        `seed` is an int or a `random.Random`.

        >>> chain = cc.Sandpile(cc.families.cycle(3)).markov_chain(weights={1: 1}, seed=0)
        >>> [next(chain).values for _ in range(3)]
        [(0, 1, 0), (0, 0, 1), (0, 1, 1)]
        """
        totals, random = _running_totals(self.graph, weights), generator(seed)
        refuse_debt(self.graph, first := self._chips(start))

        def steps(state: Chips) -> Iterator[Divisor]:
            while True:
                (vertex,) = random.choices(self.vertices, cum_weights=totals)
                yield (state := self.avalanche(state, vertex).configuration)

        return steps(first)

    # Counting by degree

    @cached_property
    def h_vector(self) -> tuple[int, ...]:
        """The number of superstables of each degree from 0. If directed, each is visited."""
        with self._clock():
            if self._undirected is not None:
                return h_vector(self._undirected)
            counts = Counter(int(chips.sum()) for chips in self._superstables())
            return tuple(counts[degree] for degree in range(len(counts)))

    @property
    def hilbert_function(self) -> tuple[int, ...]:
        """Of the homogeneous toppling ideal's quotient, from degree 0 until it reaches `order`."""
        return tuple(accumulate(self.h_vector))

    @property
    def tutte_coefficients(self) -> tuple[int, ...]:
        """Of the Tutte polynomial's T(1, y), from y⁰ up. The graph must be undirected."""
        if not self.is_undirected:
            raise InputError("the Tutte polynomial needs an undirected graph; h_vector takes any")
        return (0,) * int(self._arcs.loops.sum()) + self.h_vector[::-1]

    @property
    def stationary_density(self) -> Fraction:
        """The mean chips a vertex over all recurrents, where the sink counts its out-degree."""
        counts, full = self.h_vector, self.max_stable.degree + self.out_degree(self.sink)
        lacking = Fraction(sum(k * count for k, count in enumerate(counts)), sum(counts))
        return (full - lacking) / self._arcs.n


def restore(graph: Graph, sink: Vertex | None, arcs: Any) -> Sandpile:
    """Pickles name this function, so its name and arguments are fixed."""
    if arcs is None:
        return Sandpile(graph, sink)
    pile = Sandpile(arcs, sink, graph.vertices, directed=True)
    if pile.graph != graph:
        raise InputError("the graph of a sandpile is not the one under its arcs")
    return pile


def _running_totals(graph: Graph, weights: Any) -> list[float]:
    n = graph._skeleton.n
    weights = None if weights is None else graph._each(weights)
    try:
        numbers = [1.0] * n if weights is None else list(map(float, weights))
    except (TypeError, ValueError, OverflowError):
        numbers = []
    if len(numbers) != n or min(numbers) < 0 or not 0 < sum(numbers) < np.inf:
        raise InputError(f"the weights must be {n} numbers, none negative and not all zero")
    return list(accumulate(numbers))
