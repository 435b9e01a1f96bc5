import json
import shlex
from xml.etree import ElementTree

import pytest

import cocycle as cc
from cocycle import families
from cocycle.cli.run import run
from cocycle.drawing.kinds.eggs import _disjoint_groups


def texts(picture):
    return [node.text for node in ElementTree.fromstring(picture.svg()).findall("{*}text")]


def test_disjoint_eggs_share_one_picture():
    scramble = cc.Scramble(families.path(3), [[0, 1], [2]])
    assert texts(cc.draw(scramble)) == ["0", "1", "2"]
    assert scramble._repr_mimebundle_() == {"image/svg+xml": cc.draw(scramble).svg()}
    assert "7" in texts(cc.draw(scramble, cc.Divisor(scramble.graph, [7, 0, 0])))
    with pytest.raises(cc.InputError, match="only one scramble"):
        cc.draw(scramble, scramble)


def test_overlapping_eggs_get_copies_and_labels_stay_text():
    graph = cc.Graph([("</svg>", "$x$"), ("$x$", "a&b")])
    picture = cc.draw(cc.uniform_scramble(graph, 2))
    assert sorted(texts(picture)) == sorted([*graph.vertices, "1 of the 2 eggs"] * 2)
    assert r"\$x\$" in picture.tikz()


def test_every_egg_is_shown_or_the_picture_says_so():
    eggs = cc.uniform_scramble(families.icosahedron(), 2).eggs
    groups = _disjoint_groups(eggs, 12)
    assert sorted(egg for group in groups for egg in group) == list(eggs)
    assert all(len(set().union(*group)) == 2 * len(group) for group in groups)
    picture = cc.draw(cc.uniform_scramble(families.complete(7), 4))
    assert "only 12 of the 35 eggs are shown" in texts(picture)


@pytest.fixture
def cocycle(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "eggs.txt").write_text("# rungs\n0, 1\n2, 3\n\n4, 5\n6, 7\n")
    cc.save(cc.uniform_scramble(families.cube(), 1), tmp_path / "saved.json")

    def call(line, code=0):
        assert run([*shlex.split(line), "--json"]) == code
        out, err = capsys.readouterr()
        return err if code else json.loads(out)

    return call


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("scramble cube", {"scramble_number": 4}),
        ("scramble grid:5,5 --search", {"order": 5}),
        ("scramble cube --order 4", {"exists": True, "order": 4}),
        ("scramble cube --order 5", {"exists": False, "eggs": None}),
        ("scramble icosahedron --uniform 2", {"order": 8, "hitting_number": 9}),
        ("scramble cube --eggs '0,1; 1,3'", {"hitting_set": [1], "egg_cut_number": None}),
        ("scramble cube --eggs eggs.txt", {"order": 4, "egg_cut_number": 4}),
        ("scramble cube --eggs saved.json", {"order": 3, "hitting_number": 8}),
        ("treewidth path:2", {"treewidth": 1, "bags": [[0, 1]], "links": []}),
    ],
)
def test_commands(line, expected, cocycle):
    assert cocycle(line).items() >= expected.items()


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("scramble cube --search --uniform 2", "at most one of"),
        ("scramble cube --eggs '0,3'", "not connected"),
        ("scramble cube --eggs missing.txt", "there is no file"),
        ("scramble cycle:5 --eggs eggs.txt", "eggs.txt: line 5"),
        ("scramble cycle:8 --eggs saved.json", "different graphs"),
    ],
)
def test_refusals(line, complaint, cocycle):
    assert complaint in cocycle(line, code=2)


def test_the_certificate_and_the_picture_are_written(cocycle, tmp_path):
    cocycle("scramble petersen --certificate c.json -o eggs.svg")
    assert cc.verify(cc.load(tmp_path / "c.json")).proved[1].startswith("gonality >= 4,")
    assert "<title>Scramble on 10 vertices" in (tmp_path / "eggs.svg").read_text()


@pytest.mark.slow
def test_sweeps_and_the_command_count_vertices_after_smoothing(tmp_path, capsys):
    graphs = [cc.families.cycle(12_000), cc.families.cube()]
    for task, field, expected in (
        ("scramble", "scramble_number", 4),
        ("treewidth", "treewidth", 3),
    ):
        cc.sweep(task, graphs, out := tmp_path / task, witness=True, workers=1)
        assert {x["index"]: x[field] for x in cc.read_sweep(out)} == {0: 2, 1: expected}
    assert run(["scramble", "cycle:12000"]) == 0
    assert capsys.readouterr().out.startswith("scramble number 2\n")
