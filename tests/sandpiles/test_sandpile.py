import math
import pickle
from collections import Counter
from fractions import Fraction
from itertools import islice, pairwise, product
from random import Random

import igraph
import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cocycle as cc
from tests import samples
from tests.formats.helpers import read
from tests.sandpiles import definitions as literal
from tests.sandpiles.definitions import add, chip, digraphs

PILES = digraphs() | samples.graphs(vertices=4, genus=3).map(literal.of_graph)


def chips_on(out, most, least=0):
    return st.tuples(*[st.integers(least, most)] * len(out))


def check_by_the_definitions(out):
    pile, recurrents = cc.Sandpile(out, 0), literal.recurrents(out)

    def plus(a, b):
        return literal.stabilized(out, add(a, b))[0]

    def multiples(c):
        found = [c]
        while found[-1] != pile.identity.values:
            found.append(plus(found[-1], c))
        return found

    assert sorted(c.values for c in pile.recurrents()) == sorted(recurrents)
    assert {c for c in literal.stables(out) if pile.is_recurrent(c)} == recurrents
    assert pile.order == len(recurrents) == math.prod(pile.invariant_factors)
    assert pile.identity.values in recurrents
    assert all(plus(c, pile.identity.values) == c for c in recurrents)
    assert all(pile.order_of(c) == len(multiples(c)) for c in recurrents)
    spanned = {pile.identity.values}
    for generator, factor in zip(pile.generators, pile.invariant_factors, strict=True):
        powers = multiples(generator.values)
        assert len(powers) == factor
        spanned = {plus(a, b) for a in spanned for b in powers}
    assert spanned == recurrents

    avalanches = {
        (c, v): literal.stabilized(out, add(c, chip(out, v))) for c in recurrents for v in out
    }
    assert pile.avalanche_polynomial() == Counter(x[1] for (_, v), x in avalanches.items() if v)
    for (c, v), (after, _) in islice(avalanches.items(), 12):
        assert pile.burst_size(after, v) == sum(c) + 1 - sum(after)
    mean = Fraction(sum(map(sum, recurrents)), len(recurrents))
    assert pile.stationary_density == (mean + len(out[0])) / len(out)
    lacking = Counter(pile.max_stable.degree - sum(c) for c in recurrents)
    assert dict(enumerate(pile.h_vector)) == lacking
    assert pile.hilbert_function[-1] == len(recurrents)


@pytest.mark.bounds
@given(PILES)
def test_random_piles_by_the_definitions(out):
    check_by_the_definitions(out)


@pytest.mark.slow
def test_every_small_pile_by_the_definitions():
    for out in [*literal.small_digraphs(), *map(literal.of_graph, samples.multigraphs(4, 5))]:
        check_by_the_definitions(out)


@pytest.mark.bounds
@given(PILES, st.sampled_from([5, 300, 10**25]), st.data())
def test_stabilizing_chips_of_any_size(out, most, data):
    chips, pile = data.draw(chips_on(out, most)), cc.Sandpile(out, 0)
    done = pile.stabilize(chips)
    assert (done.configuration.values, done.odometer.values) == literal.stabilized(out, chips)
    assert pile.topple(chips, done.odometer) == done.configuration
    assert bool(pile.unstable(chips)) == any(done.odometer.values)


@given(PILES, st.data())
def test_forms_depend_only_on_the_class(out, data):
    pile, script = cc.Sandpile(out, 0), (0, *data.draw(chips_on(out, 10**30, -(10**30)))[1:])
    recurrent = data.draw(st.sampled_from(sorted(literal.recurrents(out))))
    assert pile.recurrent_form(literal.fired(out, recurrent, script)).values == recurrent
    superstable = pile.max_stable - pile.configuration(recurrent)
    assert pile.superstable_form(literal.fired(out, superstable.values, script)) == superstable


def test_superstables_and_the_burning_script_by_their_definitions():
    scripts = list(product([0], range(8), range(8)))[1:]
    for out in literal.small_digraphs():
        pile = cc.Sandpile(out, 0)

        def after(chips, sign, out=out):
            return {s: literal.fired(out, chips, [sign * x for x in s])[1:] for s in scripts}

        stuck = [c for c in literal.stables(out) if max(map(min, after(c, 1).values())) < 0]
        assert [c.values for c in pile.superstables()] == stuck
        burning = {s: c for s, c in after((0, 0, 0), -1).items() if min(s[1:]) and min(c) >= 0}
        assert pile.burning_script.values == min(burning, key=sum)
        assert pile.burning_configuration.values[1:] == burning[pile.burning_script.values]


@given(digraphs(vertices=5, extra=7), st.booleans(), st.data())
def test_halting_by_playing_until_a_position_repeats(out, backwards, data):
    if backwards:  # so that there may be no sink at all
        out = {v: [u for u in out for w in out[u] if w == v] for v in out}
    pile = cc.Sandpile(out)
    for chips in data.draw(st.lists(chips_on(out, 4), min_size=4, max_size=4)):
        assert pile.stops(chips) == literal.stops(out, chips)


@pytest.mark.slow
def test_halting_on_every_small_strong_digraph():
    for out in literal.small_digraphs():
        pile = cc.Sandpile(out := out | {0: [1, 1, 2]})
        for chips in product((0, 3, 4), (0, 1, 3), (0, 2)):
            assert pile.stops(chips) == literal.stops(out, chips)
    assert cc.Sandpile({0: [1, 2], 1: [], 2: []}).stops([10**40, 0, 0])
    assert not cc.Sandpile({0: [1, 2], 1: [], 2: [2]}).stops([10**40, 0, 0])


def test_the_chain_repeats_with_its_seed_and_visits_the_recurrents_evenly():
    out = {0: [], 1: [0, 2], 2: [1, 1, 0]}
    first, again, other = (
        [c.values for c in islice(cc.Sandpile(out).markov_chain(seed=seed), 1200)]
        for seed in (1, 1, 2)
    )
    assert first == again != other
    for before, after in pairwise(first[:50]):
        assert after in {literal.stabilized(out, add(before, chip(out, v)))[0] for v in out}
    visits = Counter(first[100:])
    assert visits.keys() == literal.recurrents(out)
    assert max(visits.values()) < 1.4 * min(visits.values())


def test_large_piles_agree_with_plain_toppling():
    G = cc.families.sandpile_grid(24, 19)
    identity = cc.Sandpile(G).identity
    # An arc is turned into a path of two, which no reducer can take.
    arcs = [(u, "x" if (u, v) == (1, 2) else v, k) for u, v, k in cc.Sandpile(G).arcs]
    plain = cc.Sandpile([*arcs, ("x", 2, 1)], 0, directed=True)
    assert cc.Divisor(G, plain.identity) == identity == cc.sandpile_identity(G)
    assert plain.invariant_factors == cc.Jacobian(G).invariant_factors


@pytest.mark.bounds
def test_volleys_reduce_as_single_waves_do(tune):
    G, random = cc.families.sandpile_grid(21, 17), Random(0)
    divisors = [cc.Divisor(G), *(samples.random_divisor(G, random, -k, k) for k in (3, 10**20))]
    expected = list(map(cc.recurrent_form, divisors))
    tune(volleys_from=0)
    assert list(map(cc.recurrent_form, divisors)) == expected


def test_every_way_to_give_a_pile():
    arcs, counts = [(1, 0), (1, 2), (2, 1), (2, 1)], {0: {}, 1: {0: 1, 2: 1}, 2: {1: 2}}
    pile = cc.Sandpile(counts)
    assert (pile.sink, pile.out_degree(2), pile.in_degree(1)) == (0, 2, 2)
    assert pile.laplacian().toarray().tolist() == [[0, 0, 0], [-1, 2, -1], [0, -2, 2]]
    assert pile.reduced_laplacian().toarray().tolist() == [[2, -1], [-2, 2]]
    texts = [
        "1 0\n1 2\n2 1\n2 1\n",
        ",0,1,2\n0,0,0,0\n1,1,0,1\n2,0,2,0",
        "0:\n1: 0 2\n2: 1 1\n",
        str(counts),
    ]
    texts += ["digraph { 0; 1 -> 0; 1 -> 2; 2 -> 1; 2 -> 1 }", f"Sandpile({counts}, 0)"]
    others = [
        cc.Sandpile(arcs, vertices=range(3), directed=True),
        cc.Sandpile(pile.arcs, vertices=range(3), directed=True),
        cc.Sandpile(nx.MultiDiGraph(arcs), vertices=range(3)),
        cc.Sandpile(igraph.Graph(arcs, directed=True)),
        pickle.loads(pickle.dumps(pile)),
        *(read(text, direction="keep")[0] for text in texts),
    ]
    assert others == [pile] * len(others)
    edges = cc.Sandpile(arcs, vertices=range(3), directed=False)
    assert edges.arcs == cc.Sandpile(nx.MultiGraph(arcs), vertices=range(3)).arcs
    assert edges.arcs == cc.Sandpile(cc.Graph(arcs, range(3))).arcs
    assert cc.Sandpile({0: [1], 1: [2], 2: [0]}, sink=0).order == 1
    assert cc.Sandpile({1: {2: 10**9}, 2: {1: 7, 0: 10**9}}).order == 10**18


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: cc.Sandpile([(0, 1)]), "arcs or edges"),
        (lambda: cc.Sandpile({0: [1], 1: [2], 2: [1]}, 0), "no path leads from 1"),
        (lambda: cc.Sandpile({0: [1, 2]}).order, "needs a sink"),
        (lambda: cc.Sandpile({0: [1]}, 5), "not a vertex"),
        (lambda: cc.Sandpile({0: {1: -1}}), "at least 0"),
        (lambda: cc.Sandpile({0: {1: 2**31}}), "arcs leave 0"),
        (lambda: cc.Sandpile({0: [], 1: []}), "disconnected"),
        (lambda: cc.Sandpile({}), "no vertices"),
        (lambda: cc.Sandpile([(0, 1, 2, 3)], directed=True), "two vertices"),
        (lambda: cc.Sandpile(nx.path_graph(2), directed=True), "undirected"),
        (lambda: cc.Sandpile({1: [0]}).stabilize({1: -1}), "no debt"),
        (lambda: cc.Sandpile({1: [0]}).stabilize([1, 2, 3]), "2 vertices"),
        (lambda: cc.Sandpile({1: [0]}).markov_chain(weights=[1, -1]), "weights"),
        (lambda: cc.Sandpile({1: [0]}).tutte_coefficients, "undirected"),
        (lambda: cc.Sandpile(cc.families.cycle(3)).burst_size(None, 1), "recurrent"),
        (lambda: read("C~", direction="keep"), "no effect"),
        (lambda: read("graph { 0 -- 1 }", direction="keep"), "no effect"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(cc.InputError, match=words):
        call()


@pytest.mark.slow
def test_time_limits_hold():
    uphill = {v: [v - 1, *[min(v + 1, 90)] * 3] for v in range(1, 91)}
    hard = cc.families.random_regular(4, 60)
    for question in (
        lambda: cc.Sandpile(uphill, time_limit=0.05).identity,
        lambda: cc.Sandpile(uphill | {0: [1]}, time_limit=0.05).stops({90: 260}),
        lambda: cc.Sandpile(hard, time_limit=0.05).h_vector,
        lambda: cc.Sandpile(hard, time_limit=0.05).avalanche_sizes(),
        lambda: cc.betti_numbers(hard, time_limit=0.05),
        lambda: cc.TopplingIdeal(hard, time_limit=0.05).singular(),
    ):
        with pytest.raises(cc.TimeLimitError):
            question()
