"""Exact divisor theory (chip-firing) on graphs and metric graphs.

The names in `__init__.pyi` are the whole public interface, and each is imported on first use.

>>> import cocycle as cc
>>> cc.rank(cc.canonical_divisor(cc.families.petersen()))
5
"""

import lazy_loader as _lazy_loader

from cocycle import _moved  # noqa: F401
from cocycle.core.value import Displayable as _Displayable
from cocycle.runtime.release import RELEASE as _RELEASE

__version__ = _RELEASE

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)


def _illustrate(value: object) -> dict[str, str] | None:
    from cocycle.drawing.notebook import illustrate

    return illustrate(value)


def _usual_places(graph: object) -> object:
    from cocycle.families.layouts import usual_places

    return usual_places(graph)


_Displayable._illustrate = _illustrate
_Displayable._usual_places = _usual_places
