import re
import subprocess
import webbrowser
from itertools import combinations
from pathlib import Path
from random import Random
from urllib.request import url2pathname
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import cocycle as cc
from cocycle import families
from cocycle.drawing.geometry import Geometry, meet
from cocycle.drawing.kinds.loci import skeleton_of
from cocycle.drawing.scene import VERMILION, Arrowhead, Node, Text
from tests import samples
from tests.formats.values import every_value
from tests.metric import curves
from tests.tools import needs

LABELS = ["</script>", "a&b", "x_1", "50%", "$x^2$", "\\input{a}", "#{~}", "é α", "--"]
LABELLED = cc.Graph(zip(LABELS, LABELS[1:] + LABELS[:1], strict=True))
FAMILIES = [
    "petersen",
    "heawood",
    "cube",
    "octahedron",
    "dodecahedron",
    "icosahedron",
    "tetrahedron",
    "grid:5,5",
    "torus:4,5",
    "rook:3,3",
    "wheel:6",
    "banana:5",
    "hypercube:4",
    "complete:6",
    "complete_multipartite:3,3",
    "chain_of_loops:4,3,2",
    "random_regular:3,20",
    "kneser:5,2",
    "king:3,3",
    "snub_cube",
]


def texts(picture):
    return [
        node.text
        for node in ElementTree.fromstring(picture.svg()).iter("{http://www.w3.org/2000/svg}text")
    ]


def assert_legible(picture):
    """No two captions overlap, and everything lies inside the frame."""
    scene = picture._scene
    corner, size = scene.bounds()
    captions = [shape for shape in scene.flattened() if isinstance(shape, Text)]
    for a, b in combinations(captions, 2):
        gap, reach = a.centre - b.centre, 0.85 * (a.reach + b.reach)
        assert abs(gap.real) > reach.real or abs(gap.imag) > reach.imag, (a, b)
    for shape in scene.shapes:
        if isinstance(shape, Text | Node):
            assert 0 < (shape.centre - corner).real < size.real
            assert 0 < (shape.centre - corner).imag < size.imag


def assert_labels_are_clear(picture):
    """Each is nearest its own vertex. It is off the edges, or else on top with its own paper."""
    shapes = picture._scene.shapes
    nodes = {shape.name: shape.centre for shape in shapes if getattr(shape, "name", None)}
    ink = np.concatenate([shape.track.samples for shape in shapes if hasattr(shape, "track")])
    labels = [shape for shape in shapes if getattr(shape, "owner", None)]
    assert len(labels) == len(nodes)
    for label in labels:
        own, second, *_ = sorted(nodes, key=lambda name: abs(nodes[name] - label.centre))
        assert own == label.owner
        assert abs(nodes[second] - label.centre) > 1.2 * abs(nodes[own] - label.centre)
        gaps = ink - label.centre
        is_under = (abs(gaps.real) < label.reach.real) & (abs(gaps.imag) < label.reach.imag)
        assert label.is_backed or not is_under.any()


def assert_no_crossings(graph):
    geometry = Geometry(graph, None)
    assert not any(meet(a, b) for a, b in combinations(geometry.tracks, 2)), graph
    for ends, track in zip(geometry.ends, geometry.tracks, strict=True):
        others = np.delete(geometry.places, ends)
        assert np.abs(others[:, None] - track.samples).min(initial=99) > 14, graph


PLANAR = [g for g in nx.graph_atlas_g()[1:] if nx.is_connected(g) and nx.is_planar(g)]


@pytest.mark.slow
@pytest.mark.parametrize("part", range(2))
def test_no_planar_graph_on_up_to_seven_vertices_has_a_crossing(part):
    assert len(PLANAR) == 1 + 1 + 2 + 6 + 20 + 99 + 646
    for graph in PLANAR[part::2]:
        assert_no_crossings(cc.Graph(graph))


@pytest.mark.slow
def test_parallel_edges_loops_and_families_do_not_cross_either():
    random = Random(0)
    for graph in random.sample(PLANAR[1:], 40) + PLANAR[1:10]:
        extra = random.choices([*graph.edges, *((v, v) for v in graph)], k=random.randint(1, 6))
        assert_no_crossings(cc.MetricGraph([(u, v, 1) for u, v in [*graph.edges, *extra]]))
    for name in ("complete:4", "hypercube:3", "circulant:8,1,2", "torus:2,5", "tricycle"):
        assert_no_crossings(families.named(name))
    assert_no_crossings(cc.Graph(families.truncated_octahedron().edges))


def test_the_test_for_crossings_sees_them():
    tracks = Geometry(families.complete(5), None).tracks
    assert sum(meet(a, b) for a, b in combinations(tracks, 2)) == 5


@pytest.mark.parametrize(
    ("graph", "circles"),
    [
        (families.chain_of_loops(4, 6, 1), 4),
        (cc.Graph(families.chain_of_loops(3, 2, 3).edges), 3),
        (families.generic_chain(3, bridge=1), 3),
        (cc.MetricGraph([(0, 0, 1), (0, 1, 1), (1, 1, 1)]), 2),
    ],
)
def test_loops_are_round(graph, circles):
    arcs = [arc for track in Geometry(graph, None).tracks for arc in track.arcs if arc.turn]
    assert sum(abs(arc.turn) for arc in arcs) == pytest.approx(2 * np.pi * circles, rel=0.01)
    assert (
        len({np.round(arc.start + 1j * arc.velocity / arc.turn + 0.01) for arc in arcs}) == circles
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", FAMILIES)
def test_families_are_legible_and_no_edge_runs_through_a_vertex(name):
    graph = families.named(name)
    assert_legible(picture := cc.draw(cc.canonical_divisor(graph), board=False))
    assert_labels_are_clear(picture)
    geometry = Geometry(graph, None)
    for ends, curve in zip(geometry.ends, geometry.tracks, strict=True):
        others = [place for v, place in enumerate(geometry.places) if v not in ends]
        assert all(abs(curve.at(k / 40) - place) > 14 for k in range(41) for place in others)


@pytest.mark.slow
@given(curves.curves(vertices=5, genus=4))
def test_parallel_edges_and_loops_are_distinct(curve):
    geometry = Geometry(curve, None)
    for bundle in geometry.bundles.values():
        for a, b in combinations(bundle, 2):
            assert abs(geometry.tracks[a].at(0.5) - geometry.tracks[b].at(0.5)) > 12
    assert_legible(cc.draw(curve))


@pytest.mark.slow
@given(samples.orientations())
def test_arrows_point_to_heads_and_debt_stands_out(O):
    picture, geometry = cc.draw(O, O.divisor), Geometry(O.graph, None)
    assert picture.svg().count(VERMILION) == len(O.sources)
    assert picture.svg().count("dasharray") == O.heads.count(None)
    arrows = [shape for shape in picture._scene.flattened() if isinstance(shape, Arrowhead)]
    for arrow, head in zip(arrows, (h for h in O.heads if h is not None), strict=True):
        tip, _, notch, _ = arrow.points
        assert abs(tip - geometry.places[head]) < abs(notch - geometry.places[head])


def test_lengths_keep_a_layout_and_a_lone_cycle_keeps_its_corners():
    P = families.petersen()
    for curve in (cc.MetricGraph.from_graph(P), families.random_lengths(P)):
        places = np.array(Geometry(curve, None).places)
        assert places / places[0] == pytest.approx(P._places / P._places[0])
    tailed = cc.Graph([(0, 1), (1, 2), (2, 0), (2, 3)])
    assert not any(track.arcs[0].turn for track in Geometry(tailed, None).tracks)


def test_given_positions_are_kept():
    a, b, c = Geometry(families.cycle(3), {0: (0, 0), 1: (2, 0), 2: (0, 1)}).places
    assert (c - a) / (b - a) == pytest.approx(-0.5j)
    with pytest.raises(cc.InputError, match="vertex 2"):
        cc.draw(families.cycle(3), positions={0: (0, 0), 1: (2, 0)})


def test_labels_stay_text_in_svg_and_matplotlib(tmp_path):
    picture = cc.draw(LABELLED)
    assert sorted(texts(picture)) == sorted(LABELS)
    assert sorted(text.get_text() for text in picture.figure().axes[0].texts) == sorted(LABELS)
    for suffix, mark in ((".png", b"\x89PNG"), (".pdf", b"%PDF")):
        picture.save(tmp_path / f"picture{suffix}")
        assert (tmp_path / f"picture{suffix}").read_bytes().startswith(mark)
    assert texts(cc.draw(cc.Graph([("a\0b", "\ud800")])))[0] == "a b"


def every_kind_of_picture():
    curve = cc.MetricGraph([(0, 0, 1), (0, "中", "1/2"), (0, "中", 2)])
    D, E = cc.Divisor(families.cycle(4), [0, 0, 1, 1]), cc.MetricDivisor(curve, {"中": 3})
    pile = cc.Sandpile({0: [], 1: [0, 1, 2], 2: [1, 1]})
    return [
        cc.draw(cc.Divisor(LABELLED, range(-4, 5)), title="50% of #1"),
        cc.draw(cc.special_open_set(curve, [0]), cc.MetricDivisor(curve, {0: 10**40}), points=[0]),
        cc.draw(cc.brill_noether_table(families.complete(4))),
        cc.draw(families.path(120)),
        cc.draw(families.grid(30, 2), labels=False),
        cc.draw(families.chain_of_loops(4, 6, 1), title="long " * 24),
        cc.draw(cc.canonical_divisor(families.queen(4, 5)), colours=False),
        cc.draw(cc.Orientation(families.banana(3), [0, 1, None]), tree=[0]),
        cc.draw(cc.maximum_flow(cc.Network([("s", "t", 2), ("t", "s", 1)], "s", "t"))),
        cc.draw(cc.uniform_scramble(families.cube(), 2)),
        cc.draw(D, cc.dhar(D)),
        cc.draw(E, cc.dhar(E)),
        cc.draw(cc.reduction_script(E)),
        cc.draw(cc.brill_noether_locus(curve, 1, 0)),
        cc.draw(pile, pile.identity),
        cc.draw(cc.sandpile_identity(families.sandpile_grid(30, 30))),
        cc.draw(families.path(2), labels={0: r"$\sqrt{2}$"}, tex=True, width="5cm"),
    ]


@pytest.mark.slow
@needs("pdflatex", "pdftotext")
def test_tikz_fits_the_page_and_labels_stay_text(tmp_path):
    pictures = every_kind_of_picture()
    head = r"\documentclass[a4paper]{article}\usepackage[margin=1in]{geometry}\usepackage{tikz}"
    body = "\n\n".join(picture.tikz() for picture in pictures)
    last = rf"\setbox0\hbox{{{pictures[-1].tikz().strip()}}}\typeout{{width \the\wd0}}"
    (tmp_path / "all.tex").write_text(rf"{head}\begin{{document}}{body}{last}\end{{document}}")
    pictures[3].save(tmp_path / "one.tex")
    for name in ("all", "one"):
        subprocess.run(
            ["pdflatex", "-halt-on-error", name], cwd=tmp_path, check=True, capture_output=True
        )
        assert "Overfull" not in (tmp_path / f"{name}.log").read_text()
    assert "(1 page" in (tmp_path / "one.log").read_text()
    width = re.search(r"^width (.*)pt", (tmp_path / "all.log").read_text(), re.M)[1]
    assert float(width) == pytest.approx(5 * 72.27 / 2.54, abs=0.1)
    shown = subprocess.check_output(["pdftotext", "all.pdf", "-"], cwd=tmp_path, text=True)
    assert all(label in shown.replace(" ", "") for label in [*LABELS[:7], "50%of#1", "√"])


@pytest.mark.slow
def test_every_kind_of_picture_is_svg_and_a_figure():
    for picture in every_kind_of_picture():
        drawn = [text.get_text() for text in picture.figure().axes[0].texts]
        assert drawn == texts(picture)


def test_tikz_can_be_edited():
    code = cc.draw(cc.Graph([("a", "b"), ("b", "c")])).tikz()
    assert code.index("edge/.style") < code.index(r"\node[vertex] (a) at")
    assert r"\draw[edge] (a) -- (b);" in code
    assert r"\draw[edge] (v0) -- (v1);" in cc.draw(LABELLED).tikz()


def test_options():
    D = cc.Divisor(cc.Graph([("a", "b"), ("b", "c")]), [2, 0, -1])
    assert texts(cc.draw(D)) == ["2", "0", "−1", "a", "b", "c"]
    assert texts(cc.draw(D, labels=False, zeros=False, title="<T>")) == ["2", "−1", "<T>"]
    assert texts(cc.draw(D, labels={"b": "$q$"}))[3:] == ["$q$"]
    assert all(x[:2] * 3 == x for x in re.findall(r'"#(\w{6})"', cc.draw(D, colours=False).svg()))
    assert "#ffe9a8" in cc.draw(D, colours={"chips": "#FFE9A8"}).svg()
    assert 'width="192"' in cc.draw(D, width="2in").svg()
    for options, words in (
        ({"width": "wide"}, "8cm"),
        ({"width": 8}, "from 20"),
        ({"colours": {"chips": '"/><script>'}}, "written like"),
        ({"colours": {"chip": "#000000"}}, "has no colour"),
        ({"labels": {"z": 1}}, "not a vertex"),
        ({"board": True}, "not a board"),
    ):
        with pytest.raises(cc.InputError, match=words):
            cc.draw(D, **options)
    with pytest.raises(cc.InputError, match="cannot typeset"):
        cc.draw(D, title=r"$\nosuch$", tex=True).figure()


def test_what_the_new_pictures_say():
    assert "<path" not in cc.draw(families.queen(3, 3)).svg()
    assert cc.draw(families.rook(2, 3), board=False).svg().count("<path") == 9
    C = cc.MetricGraph([("a", "b", 3)])
    chip = cc.MetricDivisor(C, {C.point(0, "1/2"): 7})
    assert texts(cc.draw(chip, labels=False)) == ["7", "1/2", "5/2"]
    tent = cc.draw(cc.PiecewiseLinear(C, {C.point(0, 1): 4}), labels=False)
    assert texts(tent) == ["0", "0", "4", "4", "2"]
    assert [way for _, way in tent._scene.shapes[0].arrows] == [1, -1]
    D = cc.Divisor(families.cycle(5), [0, 0, 0, 1, 1])
    headings = [text for text in texts(cc.draw(D, cc.dhar(D))) if " " in text]
    assert headings == ["the fire starts", "round 1", "round 2: the rest can fire"]
    with pytest.raises(cc.InputError, match="its own divisor"):
        cc.draw(-D * 0, cc.dhar(D))


@given(curves.curves(vertices=3, genus=3))
def test_a_locus_is_drawn_with_its_topology(curve):
    if (locus := cc.brill_noether_locus(curve, 1, 0)).dimension == 1:
        _, (part,) = skeleton_of(locus)
        assert part.genus == curve.genus


def test_show_opens_a_browser(monkeypatch):
    opened, picture = [], cc.draw(families.path(2))
    monkeypatch.setattr(webbrowser, "open", lambda address: opened.append(address) or True)
    picture.show()
    file = Path(url2pathname(opened[0].removeprefix("file://")))
    assert file.read_text(encoding="utf-8") == picture.svg()
    file.unlink()


def test_heat_maps():
    assert {"2000", "86"} & set(texts(cc.draw(cc.brill_noether_table(families.petersen())))) == {
        "86"
    }
    assert texts(cc.draw(cc.sandpile_identity(families.grid(30, 30)))) == ["0", "1", "2", "3"]
    long = cc.heat_map(cc.Divisor(families.grid(1100, 2), {0: -1, 4: 10**30}))
    assert {"one row and column in 2", "debt"} <= set(texts(long))
    triangle = cc.Graph(nx.grid_2d_graph(3, 3)).remove_vertices([(0, 2)])
    cells = cc.heat_map(cc.Divisor(triangle, {(2, 0): 2, (1, 1): 1}))._scene.shapes[0]
    assert cells.levels.tolist() == [[0, 0, -1], [0, 1, 0], [2, 0, 0]]


def test_values_draw_themselves_unless_they_are_large():
    drawn = {
        type(v).__name__ for v in every_value() if getattr(v, "_repr_mimebundle_", lambda: None)()
    }
    assert drawn >= {
        "Graph",
        "Divisor",
        "Orientation",
        "Flow",
        "MetricGraph",
        "MetricDivisor",
        "OpenSet",
        "BrillNoetherTable",
    }
    large = families.grid(500, 500)
    assert large._repr_mimebundle_() is cc.Divisor(large)._repr_mimebundle_() is None
    assert len(repr(cc.canonical_divisor(large))) < 500
