"""No argument is dropped, no default hidden, and no input taken for something else."""

import io
import json
import re
import shlex
from pathlib import Path

import pytest

import cocycle as cc
from cocycle import families
from cocycle.cli.run import run
from tests.tools import needs


@pytest.fixture
def notes(cocycle, capsys):
    def call(line):
        assert run(shlex.split(line)) == 0
        return capsys.readouterr().err

    Path("loop.txt").write_text("a b\na b\nb b\n")
    return call


@pytest.mark.slow
@pytest.mark.parametrize("text", ["king:3,3\n", '"king:3,3"', "# mine\nKing: 3, 3\n"])
def test_a_name_on_standard_input_is_its_family(text, cocycle):
    assert cocycle("gonality - --json", stdin=text) == cocycle("gonality king:3,3 --json")


def test_a_sweep_over_names(cocycle):
    cocycle("sweep gonality - --out s.jsonl --workers 1", stdin="complete:4\npetersen\nBw\n")
    found = {row["index"]: row["gonality"] for row in cc.read_sweep("s.jsonl")}
    assert found == {0: 3, 1: 4, 2: 2}


@pytest.mark.parametrize("code", ["IheA@GUAo", ">>graph6<<IheA@GUAo", ":I`ES@obGkqegW~"])
def test_a_code_is_a_graph(code, cocycle):
    assert cocycle(f"gonality '{code}' --json")["gonality"] == cc.gonality(cc.Graph(code)) == 4


@pytest.mark.slow
@needs("nauty-geng")
@pytest.mark.parametrize("words", ["-c 5 5-7", "-c -X-1 5 5:7"])
def test_the_ways_of_geng(words, cocycle):
    cocycle(f"sweep gonality --geng '{words}' --shards 2 --out s.jsonl --workers 1")
    assert len([*cc.read_sweep("s.jsonl")]) == 5 + 5 + 4


def test_lengths_keep_a_loop_whole(notes, cocycle):
    found = cocycle("info loop.txt --lengths unit --json")
    assert found["edges"] == [["a", "b", 1], ["a", "b", 1], ["b", "b", 1]]
    assert "each half" in notes("info loop.txt --lengths unit --loops subdivide")


@pytest.mark.parametrize(
    ("line", "note"),
    [
        ("sandpile identity cycle:3", "the sink is 0; --sink chooses another"),
        ("sandpile group arcs.dot", "the sink is 's'"),
        ("reduce cycle:3 K", "q is 0"),
        ("rank cycle:3 K --proof full", "no effect without --certificate"),
        ("gonality tricycle --lengths unit --proof full --certificate c.json", "not complete"),
        ("rank cycle:3 K --certificate c.csv", r"c\.csv.* JSON"),
        ("tree cycle:3 1,0,0 -q 1 --by break", "-q has no effect"),
        ("linear-system cycle:3 V", "each is taken to be 1"),
        ("gonality Bw", "read as graph6"),
    ],
)
def test_what_is_assumed_or_idle_is_said(line, note, notes):
    assert re.search(note, notes(line))


def test_what_was_chosen_needs_no_note(notes):
    assert "note" not in notes("sandpile identity cycle:3 --sink 1") + notes(
        "reduce cycle:3 K -q 1"
    )


def test_many_attributes_get_one_notice():
    about = " ".join(f'key{k} "x"' for k in range(25))
    nodes = 'node [ id 0 label "a" Country "x" ] node [ id 1 label "b" ]'
    text = f'graph [ {about} {nodes} edge [ source 0 target 1 LinkSpeed 10 LinkType "x" ] ]'
    with pytest.warns(cc.ReadingWarning) as notices:
        cc.load(io.StringIO(text))
    (notice,) = notices
    assert re.search("linkspeed.*key0.*to count one, name it multiplicity", str(notice.message))


def svg(*values, **options):
    return cc.draw(*values, **options)._repr_svg_()


def test_values_that_would_hide_each_other_are_all_drawn():
    path = families.path(3)
    picture = svg(cc.Divisor(path, [77, 0, 0]), cc.Divisor(path, [0, 0, 88]))
    assert picture.count(">77<") == picture.count(">88<") == 1
    there, back = (cc.Orientation(path, heads) for heads in ([1, 2], [0, 1]))
    assert svg(there, back) not in (svg(there), svg(back), svg(back, there))
    assert ">5</text>" in svg(families.path(5).cone())


def identity():
    return cc.Sandpile(families.sandpile_grid(30, 30)).identity


def export(tmp_path):
    cc.sweep("gonality", [families.wheel(3)], tmp_path / "s.jsonl", workers=1)
    cc.export_sweep(tmp_path / "s.jsonl", tmp_path / "s.tex")


@pytest.mark.parametrize(
    ("call", "notice"),
    [
        (lambda _: svg(identity(), colours={"chips": "#ff0000"}), "chips"),
        (lambda _: cc.brill_noether_locus(families.cycle(3), 2, 1), "taken as a metric graph"),
        (export, r"s\.tex.* CSV"),
    ],
)
def test_notices_in_python(call, notice, tmp_path):
    with pytest.warns(Warning, match=notice):
        call(tmp_path)


def test_a_verdict_tells_divisors_apart():
    divisors = (cc.Divisor(families.cycle(30), [1] * 29 + [last]) for last in (1, -60))
    assert len({cc.verify(cc.certify_rank(D)).subject for D in divisors}) == 2


def test_a_verdict_names_points_as_the_given_graph_does(cocycle):
    for name, lengths in {"mine": (1, 2, 3), "theirs": (2, 1, 3)}.items():
        Path(f"{name}.csv").write_text("from,to,length\n" + "".join(f"a,b,{x}\n" for x in lengths))
    cocycle("rank mine.csv 2(e0@1/2) --certificate c.json")
    assert "2(e0@1/2)" in cocycle("verify c.json --graph mine.csv")
    assert "2(e1@1/2)" in json.dumps(cocycle("verify c.json --graph theirs.csv --json"))


def test_the_treewidth_of_a_large_complete_bipartite_graph():
    assert cc.treewidth(families.complete_multipartite(20, 20), time_limit=60) == 20
