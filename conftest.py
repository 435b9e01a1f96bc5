import signal
from contextlib import ExitStack

import pytest
from hypothesis import HealthCheck, settings

import cocycle
from cocycle.search.tuning import tuned
from tests.tools import needs

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# A background job ignores Ctrl-C, and so would the commands that the tests interrupt.
if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.get_closest_marker("long") or item.get_closest_marker("wide"):
            item.add_marker("slow")


@pytest.fixture
def tune():
    """A function that changes the `Tuning` until the test ends."""
    with ExitStack() as stack:
        yield lambda **changes: stack.enter_context(tuned(**changes))


@pytest.fixture(autouse=True)
def _examples(request, doctest_namespace):
    """Examples may use `cc`, and write their files to a scratch folder."""
    if isinstance(request.node, pytest.DoctestItem):
        if any("geng=" in example.source for example in request.node.dtest.examples):
            skip = needs("nauty-geng").mark
            if skip.args[0]:
                pytest.skip(skip.kwargs["reason"])
        doctest_namespace["cc"] = cocycle
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))
