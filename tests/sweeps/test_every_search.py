"""The cases of the conformance suite, on real workers."""

import pytest

from tests.conformance.cases import CASES, expected


@pytest.mark.long
def test_on_a_dask_cluster(cluster, tune):
    cluster.worker()
    cluster.worker()
    with cluster.client() as client:
        client.wait_for_workers(2, timeout=120)
    answers = {name: expected(name) for name in CASES if name != "proved gonality"}
    tune(guesses=False, seconds_alone=0, longest_call=0.01)
    assert {name: CASES[name].ask(scheduler=cluster.address) for name in answers} == answers
