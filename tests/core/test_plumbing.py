import os
import subprocess
import sys
from fractions import Fraction
from itertools import permutations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import cocycle as cc
from cocycle.core import codec
from cocycle.core.arrays import symmetry, traversal
from cocycle.runtime.files import write_atomically
from tests import samples


def python(code, **environment):
    done = subprocess.run(
        [sys.executable, "-c", code], env=os.environ | environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def test_importing_loads_no_heavy_library():
    heavy = "{'numba', 'scipy', 'networkx', 'igraph', 'flint', 'matplotlib', 'dask', 'typer'}"
    assert python(f"import sys, cocycle; print({heavy} & set(sys.modules))") == "set()"


@pytest.mark.slow
def test_kernels_run_where_no_cache_can_be_written():
    code = """
from numba.core.caching import CacheImpl
CacheImpl._locator_classes = []
import cocycle as cc
print(cc.dhar(cc.Divisor(cc.families.path(2))).burnt)
"""
    assert python(code) == "(0, 1)"


@pytest.mark.bounds
@given(samples.graphs(vertices=9, genus=4))
def test_blocks_and_bridges_match_networkx(graph):
    reference = graph.to_networkx()
    blocks = traversal.blocks(graph._skeleton)
    expected = nx.biconnected_components(nx.Graph(reference))
    assert sorted(sorted(b.vertices) for b in blocks) == sorted(map(sorted, expected))
    for place, block in enumerate(blocks[:-1]):
        later = {v for other in blocks[place + 1 :] for v in other.vertices}
        assert later & set(block.vertices) == {block.vertices[0]}
    contracted = traversal.contract_bridges(graph._skeleton).skeleton
    assert contracted.m == len(graph.edges) - len(list(nx.bridges(reference)))
    assert contracted.genus == graph.genus


@given(samples.graphs(vertices=5))
def test_the_group_is_every_permutation_that_keeps_the_edges(graph):
    n, edges = len(graph.vertices), sorted(map(sorted, graph.edges))
    expected = {
        p for p in permutations(range(n)) if sorted(sorted((p[u], p[v])) for u, v in edges) == edges
    }
    generators = symmetry.Automorphisms(graph._skeleton).generators(np.zeros(n))
    assert set(map(tuple, symmetry.group_elements(generators, 1000).tolist())) == expected
    assert symmetry.orbits(generators).tolist() == [min(p[v] for p in expected) for v in range(n)]


@pytest.mark.parametrize(
    "label",
    ["1", 1, True, -(10**30), (1, ("a", None)), frozenset({1, "x"}), 1e-9, Fraction(1, 3), b"\0"],
)
def test_labels_survive_json(label):
    back = codec.decode_label(
        codec.parse_json(codec.format_json({"a": codec.encode_label(label)}))["a"]
    )
    assert (back, type(back)) == (label, type(label))


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    path = tmp_path / "kept"
    write_atomically(path, "old")

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="kept"):
        write_atomically(path, "new")
    assert [p.read_text() for p in tmp_path.iterdir()] == ["old"]


def test_every_public_name_has_a_docstring():
    assert [name for name in cc.__all__ if not getattr(cc, name).__doc__] == []
