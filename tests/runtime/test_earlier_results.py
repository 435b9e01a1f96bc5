"""Files that release 0.1 wrote for wide graphs, some of them with its miscompiled kernels."""

import json
import shutil
import warnings

import pytest

import cocycle as cc
from cocycle import families
from cocycle.cli.run import run
from cocycle.search.checkpoint import _digest
from cocycle.sweeps.stored.doubts import Width
from tests import samples
from tests.tools import needs

COLUMN = cc.parse_divisor(families.grid(2, 40), "(10) + (50)")
SWEPT = [families.petersen(), families.grid(5, 30), families.cycle(70)]


@pytest.fixture
def stored(tmp_path):
    return lambda name, release="0.1": shutil.copy(
        samples.FROZEN / f"wide-{release}" / name, tmp_path / name
    )


def told(words):
    return pytest.warns(RuntimeWarning, match=words)


def silence():
    return warnings.catch_warnings(action="error", category=RuntimeWarning)


def rewritten(path, **fields):
    """As release 0.1 would have left it, with these fields."""
    document = json.loads(path.read_text()) | fields
    document = {key: x for key, x in document.items() if key not in ("sha256", "release")}
    path.write_text(json.dumps(document | {"sha256": _digest(document)}))


def test_a_checkpoint_is_unconfirmed_until_it_is_checked(stored):
    path = stored("rank-right.json")
    for _ in range(2):
        with told("unconfirmed.*--recheck"):
            assert cc.rank(COLUMN, checkpoint=path) == 1
    with told("earlier bounds are confirmed"):
        assert cc.rank(COLUMN, checkpoint=path, recheck=True) == 1
    with silence():
        assert cc.rank(COLUMN, checkpoint=path) == cc.rank(COLUMN, checkpoint=path, recheck=True)


@pytest.mark.slow
def test_open_frames_are_resumed_or_searched_again(stored):
    D = cc.parse_divisor(families.random_regular(4, 70), "V")
    assert json.loads(stored("rank-open.json").read_text())["frames"]
    with told("unconfirmed"):
        resumed = cc.rank(D, checkpoint=stored("rank-open.json"))
    with told("are confirmed"):
        assert cc.rank(D, checkpoint=stored("rank-open.json"), recheck=True) == resumed


def test_a_false_example_is_caught_unasked(stored):
    with told("its bounds are false"):
        assert cc.rank(COLUMN, checkpoint=stored("rank-wrong.json")) == 1
    with told("its bounds are false"):
        assert cc.gonality(SWEPT[1], checkpoint=stored("gonality-wrong.json")) == 5


def test_a_false_lower_bound_is_corrected(tmp_path):
    graph, path = families.grid(3, 22), tmp_path / "state.json"
    cc.gonality(graph, checkpoint=path)
    rewritten(
        path,
        lower=4,
        upper=4,
        witness=[x + (v == 0) for v, x in enumerate(cc.gonality_witness(graph).values)],
    )
    with told("unconfirmed"):
        cc.gonality(graph, checkpoint=path)
    with told("earlier lower bound was false"):
        assert cc.gonality(graph, checkpoint=path, recheck=True) == 3


@pytest.mark.long
def test_a_check_can_itself_be_stopped_and_resumed(stored, monkeypatch):
    path, graph = stored("gonality-open.json"), families.torus(9, 9)
    for recheck in (True, False):
        with silence(), pytest.raises(cc.TimeLimitError) as stop:
            cc.gonality(graph, checkpoint=path, recheck=recheck, time_limit=0.2)
        assert (stop.value.upper, json.loads(path.read_text())["claimed"]) == (18, 5)


def test_narrow_graphs_are_not_in_doubt(tmp_path):
    for n, is_wide in ((64, False), (65, True)):
        D, path = (
            cc.Divisor(families.cycle(n).cone().remove_vertices([0]), {1: 3}),
            tmp_path / str(n),
        )
        rank = cc.rank(D, checkpoint=path)
        rewritten(path)
        with told("unconfirmed") if is_wide else silence():
            assert cc.rank(D, checkpoint=path) == rank


def test_the_commands_offer_the_check_and_make_it(stored, capsys):
    words = ["rank", "grid:2,40", "(10)+(50)", "--checkpoint", str(stored("rank-right.json"))]
    for more, news in (([], "resume with --recheck"), (["--recheck"], "are confirmed")):
        assert run(words + more) == 0
        printed = capsys.readouterr()
        assert (printed.out, news in printed.err) == ("rank 1\n", True)
    for words in (["rank", "petersen", "K"], ["gonality", "petersen", "--sequence"]):
        assert run([*words, "--recheck"]) == 2
        assert "none is given" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("name", "keep", "change"),
    [
        ("lines.jsonl", "all", "graph 1 from 4 to 5"),
        ("counts.jsonl", "exceptions", "the count of 4 from 2 to 1; the count of 5 from 0 to 1"),
    ],
)
def test_a_sweep_opens_whole_and_is_corrected_on_request(stored, name, keep, change):
    path = stored(name)
    before = path.read_bytes()
    with told("results for 2 graphs are unconfirmed.*--recheck"):
        assert cc.sweep("gonality", SWEPT, path, keep=keep).distribution == {"2": 1, "4": 2}
    assert path.read_bytes() == before
    with told(f"of 2 earlier results computed again, these changed: {change}$"):
        summary = cc.sweep("gonality", SWEPT, path, keep=keep, recheck=True)
    assert (summary.distribution, summary.resumed) == ({"2": 1, "4": 1, "5": 1}, 1)
    with silence():
        assert cc.sweep("gonality", SWEPT, path, keep=keep, recheck=True).resumed == 3


def test_a_check_that_runs_out_of_time_loses_nothing(stored):
    path = stored("lines.jsonl")
    with told("graphs? are unconfirmed"), told("none changed"):
        summary = cc.sweep("gonality", SWEPT, path, recheck=True, time_limit=0)
    assert summary.distribution == {"2": 1, "4": 2}


def test_what_this_release_stores_is_not_in_doubt(stored):
    with silence():
        assert cc.rank(COLUMN, checkpoint=stored("rank.json", "0.2")) == 1
        assert cc.gonality(SWEPT[1], checkpoint=stored("gonality.json", "0.2")) == 5
        for name, keep in (("lines.jsonl", "all"), ("counts.jsonl", "exceptions")):
            summary = cc.sweep("gonality", SWEPT, stored(name, "0.2"), keep=keep)
            assert (summary.distribution, summary.resumed) == ({"2": 1, "4": 1, "5": 1}, 3)


def test_a_graph_is_as_wide_as_what_is_searched(tmp_path):
    path, graphs = (
        tmp_path / "out.jsonl",
        [families.path(32), families.path(33), families.cycle(33)],
    )
    cc.sweep("subdivision", graphs, path)
    marked = {line["index"] for line in cc.read_sweep(path) if "release" in line}
    assert marked == {1, 2}
    codes = [line["graph"] for line in cc.read_sweep(path)]
    assert not Width(1).any_is_wide(codes)
    assert not Width(None).any_is_wide(codes)


@pytest.mark.slow
@needs("nauty-geng")
def test_shards_that_may_hold_a_wide_graph_are_done_again(tmp_path):
    path, options = tmp_path / "out.jsonl", {"geng": "-c 4", "shards": 2, "subdivision": 12}
    right = cc.sweep("subdivision", out=path, workers=1, **options)
    path.write_text(path.read_text().replace(f', "release": "{cc.__version__}"', ""))
    with told("results for 6 graphs are unconfirmed"):
        cc.sweep("subdivision", out=path, workers=1, **options)
    with told("none changed"):
        again = cc.sweep("subdivision", out=path, workers=1, recheck=True, **options)
    assert (again.distribution, again.resumed) == (right.distribution, 0)
