import pytest

from cocycle.gonalities import bounds, leads
from cocycle.gonalities.cuts import problem as passes


@pytest.fixture
def bare_search(monkeypatch):
    """No guesses to lean on, and symmetry from the first step."""
    monkeypatch.setattr(passes, "STEPS_BEFORE_SYMMETRY", 0)
    monkeypatch.setattr(bounds.GonalityBounds, "_follow", lambda *_: None)


@pytest.fixture
def beside_search(monkeypatch):
    """Small graphs get the head start for witnesses and structure that large ones have."""
    monkeypatch.setattr(leads, "NARROWEST", 0)
    monkeypatch.setattr(leads, "_HEAD_START", 1 / 30)
