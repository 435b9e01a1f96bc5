import io
import json
import shlex
import sys

import pytest

from cocycle.cli.run import run


@pytest.fixture
def cocycle(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "curve.csv").write_text("u,v,length\na,b,3/2\na,b,1\nb,b,0.5\n")
    (tmp_path / "arcs.dot").write_text("digraph { a -> {s b}; b -> {s a}; b -> a }")

    def call(line, code=0, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        assert run(shlex.split(line)) == code
        out, err = capsys.readouterr()
        return json.loads(out) if "--json" in line else out if code == 0 else err

    return call
