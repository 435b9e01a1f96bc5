import pytest


@pytest.fixture
def bare_search(tune):
    """No guesses to lean on, and symmetry from the first step."""
    tune(symmetry_after=0, guesses=False)


@pytest.fixture
def beside_search(tune):
    """Small graphs get the head start for witnesses and structure that large ones have."""
    tune(head_start_from=0, head_start=1 / 30)
