"""Import paths that earlier releases had."""

from importlib import import_module

import pytest

import cocycle as cc
from cocycle import _moved


def test_every_listed_path_has_the_public_names():
    for name in (*_moved._MOVED, *_moved._GONE.split(), *_moved._LOST_NAMES.split()):
        assert import_module(f"cocycle.{name}").gonality is cc.gonality


def test_a_module_in_a_subfolder_is_found_whole():
    from cocycle.core import skeleton
    from cocycle.core.arrays.skeleton import Skeleton

    assert skeleton.Skeleton is Skeleton


def test_what_never_was_is_still_an_error():
    with pytest.raises(ModuleNotFoundError):
        import_module("cocycle.core.nonsense")
    with pytest.raises(AttributeError):
        _ = import_module("cocycle.dispatch").nonsense
