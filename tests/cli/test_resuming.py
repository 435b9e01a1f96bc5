"""Every command that searches can be stopped, and goes on when it is run again."""

import itertools
import json
from pathlib import Path

import pytest

from cocycle.cli.run import run
from cocycle.runtime import stopwatch


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "field"),
    [
        ("locus petersen --lengths random:7 --degree 4 --threads 1 --out locus.json", "cells"),
        ("rank torus:4,4 V --lengths random --threads 1", "rank"),
        ("riemann-roch torus:3,3 V --threads 1", "rank"),
        ("gonality petersen --lengths random --threads 1", "gonality"),
        ("gonality heawood --degree 4 --threads 1", "exists"),
        ("gonality petersen --sequence --threads 1", "gonality_sequence"),
        ("gonality petersen --all --threads 1", "classes"),
        ("scramble cube", "scramble_number"),
        ("scramble cube --order 5", "exists"),
        ("treewidth petersen --no-symmetry", "treewidth"),
    ],
)
def test_until_it_ends(line, field, cocycle, tune, monkeypatch, capsys):
    expected = cocycle(f"{line} --json")[field]
    saved = Path("locus.json").read_text() if "--out" in line else None
    tune(guesses=False, slices=1e-4, steps_a_tick=500)
    monkeypatch.setattr(stopwatch, "now", itertools.count().__next__)
    for limit in (int(5 * 1.3**k) for k in range(40)):
        capsys.readouterr()
        code = run([*line.split(), "--json", "--checkpoint", "c.json", "--time-limit", str(limit)])
        if code != 3:
            break
    assert (code, limit > 5) == (0, True)
    assert json.loads(capsys.readouterr().out)[field] == expected
    assert saved is None or Path("locus.json").read_text() == saved


def test_given_eggs_need_no_search(cocycle):
    assert "none of the options" in cocycle("scramble cube --uniform 2 --checkpoint c.json", code=2)
