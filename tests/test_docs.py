"""The manual's shell examples, notebook, links and tables. Its Python examples run as doctests."""

import doctest
import inspect
import itertools
import os
import re
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path

import nbclient
import nbformat
import pytest

import cocycle as cc
from cocycle.runtime import stopwatch
from cocycle.search import resources
from docs import examples
from tests import samples
from tests.conformance.unreliable import Unreliable
from tests.tools import needs, posix

ROOT = Path(__file__).parent.parent
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])
SHELL_PAGES = [
    pytest.param(
        page,
        id=f"{page.parent.name}/{page.name}",
        marks=[needs("nauty-geng")] if "geng" in text else [],
    )
    for page in PAGES
    if "```console" in (text := page.read_text(encoding="utf-8"))
]


@pytest.mark.slow
@posix
@pytest.mark.parametrize("page", SHELL_PAGES)
def test_shell_examples(page, tmp_path):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    blocks = re.findall(r"```console\n(.*?)```", page.read_text(encoding="utf-8"), re.S)
    for example in re.split(r"(?m)^\$ ", "".join(blocks))[1:]:
        command, _, expected = example.partition("\n")
        output = subprocess.check_output(
            command, shell=True, cwd=tmp_path, env=os.environ | {"PATH": path}, text=True
        )
        assert doctest.OutputChecker().check_output(expected, output, doctest.ELLIPSIS), output


@pytest.mark.long
def test_the_notebook_runs_and_shows_pictures(tmp_path):
    notebook = nbformat.read(ROOT / "docs/tour.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=str(tmp_path), timeout=300)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/svg+xml" in output.get("data", {}) for output in outputs) >= 5


@pytest.mark.slow
@pytest.mark.parametrize("page", examples.ILLUSTRATED, ids=lambda page: page.name)
def test_each_figure_is_drawn_by_the_code_beside_it(page):
    def outline(svg):
        """Coordinates may differ between machines."""
        return sorted(re.findall(r"<(\w+)[^>]*>([^<]*)", svg))

    written = examples.written_by(page)
    for name in examples.figures_on(page):
        stored = (ROOT / "docs/figures" / name).read_text(encoding="utf-8")
        assert outline(stored) == outline(written[name]), "run python docs/examples.py"


def test_the_search_in_the_guide_for_contributors(tune, monkeypatch, tmp_path):
    (code,) = re.findall(
        r"```python\n(.*?)```", (ROOT / "CONTRIBUTING.md").read_text("utf-8"), re.S
    )
    exec(code, module := {"__name__": "covers"})
    cover_number, graph = module["cover_number"], cc.families.petersen()
    for small in samples.multigraphs(4, 5):
        sets = (x for k in range(5) for x in itertools.combinations(small.vertices, k))
        smallest = next(x for x in sets if all(u in x or v in x for u, v in small.edges))
        assert cover_number(small) == len(smallest)
    tune(seconds_alone=0, longest_call=0)
    monkeypatch.setattr(resources, "Cluster", nullcontext)
    assert cover_number(graph, scheduler=Unreliable()) == 6
    monkeypatch.setattr(stopwatch, "now", itertools.count().__next__)
    with pytest.raises(cc.TimeLimitError, match="<= cover number <="):
        cover_number(graph, checkpoint=tmp_path / "c.json", time_limit=60)
    assert cover_number(graph, checkpoint=tmp_path / "c.json") == 6


def test_each_figure_is_on_one_page():
    shown = [name for page in examples.ILLUSTRATED for name in examples.figures_on(page)]
    assert sorted(shown) == sorted(file.name for file in (ROOT / "docs/figures").iterdir())


def test_links_lead_somewhere():
    def anchors(file):
        headings = re.findall(r"(?m)^#+ (.*)", file.read_text(encoding="utf-8"))
        return {re.sub(r"[^\w -]", "", x.lower()).replace(" ", "-") for x in headings}

    links = [
        (page.parent / path if path else page, anchor)
        for page in PAGES
        for path, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text("utf-8"))
    ]
    sources = "".join(file.read_text("utf-8") for file in ROOT.glob("src/**/*.py"))
    links += [(ROOT / path, "") for path in re.findall(r"docs/[\w/]+\.md", sources)]
    assert len(links) > 100
    assert [(f, a) for f, a in links if not f.exists() or (a and a not in anchors(f))] == []


def test_the_api_pages_list_every_public_name_once():
    pages = "".join(page.read_text("utf-8") for page in ROOT.glob("docs/api/*.md"))
    assert sorted(re.findall(r":: cocycle\.(\w+)", pages)) == sorted(cc.__all__)


def test_every_public_function_is_described_in_full():
    for module, sections in ((cc, ("Cost: ", "Source: ", ">>> ")), (cc.families, (">>> ",))):
        for function in filter(inspect.isfunction, (getattr(module, x) for x in module.__all__)):
            text = inspect.getdoc(function)
            assert all(f"\n{section}" in text for section in sections), function
            described = re.findall(r"(?m)^    \**(\w+): ", text.partition("Args:")[2])
            assert described == list(inspect.signature(function).parameters), function


def test_the_citation_names_this_version():
    assert f"\nversion: {cc.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")


def test_the_table_names_a_function_and_a_test_for_every_result():
    rows = re.findall(
        r"(?m)^\| (\d\.\d+) \|[^|]*\| (`.*`) \| `(test_\w+)` \|$",
        (ROOT / "docs/proofs/paper.md").read_text(encoding="utf-8"),
    )
    results = {3: 6, 4: 10, 5: 10, 6: 3, 7: 8}
    assert [row[0] for row in rows] == [
        f"{s}.{k + 1}" for s, count in results.items() for k in range(count)
    ]
    tests = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("tests/*/test_*.py"))
    for _, functions, test in rows:
        assert set(re.findall(r"\w+", functions)) <= set(cc.__all__)
        assert f"def {test}(" in tests
