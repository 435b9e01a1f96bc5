"""Proofs in many chunks, the checker as one file, and which graph a verdict is about."""

import ast
import json
import pickle
import subprocess
import sys

import pytest

import cocycle as cc
from cocycle import families
from cocycle.certificates import chunks
from cocycle.cli.run import run
from cocycle.search.tuning import tuned
from tests import samples


@pytest.fixture(scope="module")
def long_proof():
    with pytest.MonkeyPatch.context() as patch, tuned(chunk_bytes=2000, slices=0.005):
        patch.setattr(chunks, "_KEPT_IN_MEMORY", 100)
        certificate = cc.certify_gonality(families.torus(5, 5), proof="full", threads=2)
    assert len(certificate.to_dict()["steps"]) > 5
    return certificate


@pytest.fixture(scope="module")
def checker(tmp_path_factory):
    path = tmp_path_factory.mktemp("ancillary") / "check.py"
    assert run(["checker", "-o", str(path)]) == 0

    def call(document, *flags):
        text = document if isinstance(document, str) else json.dumps(document)
        (path.parent / "c.json").write_text(text)
        words = [sys.executable, "-I", "-S", path, "c.json", *flags]
        return subprocess.run(words, cwd=path.parent, capture_output=True, text=True, timeout=120)

    call.source = path.read_text()
    return call


@pytest.mark.slow
def test_cores_do_not_change_a_verdict(long_proof):
    verdict = cc.verify(long_proof, threads=1, complete=True)
    assert verdict == cc.verify(long_proof, threads=2)
    document = long_proof.to_dict()
    for damaged in (document["steps"][1:], [*document["steps"], document["steps"][0][:-8]]):
        with pytest.raises(cc.CertificateError):
            cc.verify(document | {"steps": damaged}, threads=2)


@pytest.mark.parametrize("name", ["proof.json", "proof.json.gz"])
def test_a_long_proof_survives_saving(long_proof, tmp_path, name):
    cc.save(long_proof, tmp_path / "proof.json")
    if name.endswith(".gz"):
        subprocess.run(["gzip", tmp_path / "proof.json"], check=True)
    assert cc.load(tmp_path / name) == long_proof == pickle.loads(pickle.dumps(long_proof))


def test_steps_are_not_counted_against_the_size_of_a_file(long_proof, tmp_path, monkeypatch):
    cc.save(long_proof, path := tmp_path / "proof.json")
    assert json.loads(path.read_text()) == long_proof.to_dict()
    monkeypatch.setattr(chunks, "MAX_FILE_BYTES", path.stat().st_size // 2)
    assert cc.load(path) == long_proof
    path.write_text(path.read_text()[:-200])
    with pytest.raises(cc.FormatError):
        cc.load(path)


def test_checking_has_a_time_limit(long_proof):
    with pytest.raises(cc.TimeLimitError):
        cc.verify(long_proof, time_limit=0)


def test_the_checker_alone_imports_only_the_standard_library(checker):
    modules = {
        name.partition(".")[0]
        for node in ast.walk(ast.parse(checker.source))
        if isinstance(node, ast.Import | ast.ImportFrom)
        for name in ([node.module] if hasattr(node, "module") else [x.name for x in node.names])
    }
    assert "json" in modules
    assert modules <= sys.stdlib_module_names


@pytest.mark.long
def test_the_checker_alone_says_what_the_package_says(checker, long_proof):
    old, new, scramble = (
        json.loads((samples.FROZEN / f"{name}.json").read_text())
        for name in ("certificates-v1", "search-certificates", "scramble-certificate-v1")
    )
    for document in (*old.values(), *(x["certificate"] for x in new.values()), scramble):
        assert checker(document).stdout.endswith(f"\n{cc.verify(document)}\n")
    assert "gon_1 = 10" in checker(long_proof.to_json(), "--complete").stdout
    assert checker(old["gonality"], "--complete").returncode == 1
    assert checker(long_proof.to_dict() | {"steps": []}).returncode == 1
    broken = checker("{")
    assert (broken.returncode, "Traceback" in broken.stderr) == (2, False)


def test_a_verdict_identifies_its_graph(tmp_path, capsys):
    petersen, other = families.petersen(), families.random_regular(3, 10, 1)
    first, second = (cc.certify_winnability(cc.Divisor(graph)) for graph in (petersen, other))
    assert str(cc.verify(first)) != str(cc.verify(second))
    reordered = cc.Graph([(v, u) for u, v in petersen.edges[::-1]], petersen.vertices[::-1])
    assert cc.verify(first, graph=reordered).fingerprint in str(cc.verify(first))
    doubled = cc.Graph([*petersen.edges, petersen.edges[0]])
    for wrong in (other, doubled, cc.MetricGraph([(u, v, 2) for u, v in petersen.edges])):
        with pytest.raises(cc.CertificateError, match="another graph"):
            cc.verify(first, graph=wrong)
    cc.save(first, path := str(tmp_path / "c.json"))
    assert run(["verify", path, "--graph", "petersen"]) == 0
    assert run(["verify", path, "--graph", "random_regular:3,10,1"]) == 1
    assert "another graph" in capsys.readouterr().err


def test_lengths_belong_to_a_graph():
    short, long = (cc.MetricGraph([(0, 1, 1), (0, 1, x)]) for x in ("1/2", "1/3"))
    certificate = cc.certify_winnability(cc.MetricDivisor(short, {0: 1}))
    assert cc.verify(certificate, graph=cc.MetricGraph([(1, 0, "0.5"), (0, 1, 1)])).is_complete
    with pytest.raises(cc.CertificateError, match="another graph"):
        cc.verify(certificate, graph=long)


def test_a_flow_is_about_the_input_that_made_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "arcs.txt").write_text("a b 1\nb c 2\nc a 3\n")
    (tmp_path / "other.txt").write_text("a b 1\nb c 2\nc a 4\n")
    for given, source, sink in (("petersen", "0", "7"), ("arcs.txt", "a", "c")):
        assert (
            run(["maxflow", given, "--source", source, "--sink", sink, "--certificate", "f"]) == 0
        )
        assert run(["verify", "f", "--graph", given]) == 0
    assert run(["verify", "f", "--graph", "other.txt"]) == 1


def test_the_graph_is_compared_before_the_proof_is_read(long_proof):
    with pytest.raises(cc.CertificateError, match="another graph"):
        cc.verify(long_proof, graph=families.petersen(), time_limit=0)
