"""What besides its task and its graphs decides the answers of a sweep."""

import hashlib
import inspect
import sys
import warnings
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from types import CodeType
from typing import Any

import numpy as np

from cocycle.core.codec import Json
from cocycle.core.value import Value
from cocycle.formats.options import Options
from cocycle.runtime.arguments import brief
from cocycle.sweeps.geng import Geng

Settings = dict[str, Json]
"""Only those that differ from `_DEFAULTS`."""

_DEFAULTS = {"loops": "refuse", "geng": "none", "shards": "none", "nauty": "none"}
_PLAIN = type(None), bool, int, float, complex, str, bytes, Fraction, range
_PYTHON = "{}.{}".format(*sys.version_info)


def settings_of(task: Any, options: Options, geng: Geng | None, keep: str) -> Settings:
    """The other options of reading decide only the graphs, which are compared one by one."""
    settings: Settings = {}
    if callable(task):
        text = "\0".join(_described(task, set(), getattr(task, "__module__", None)))
        digest = hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()[:16]
        settings |= {"python": _PYTHON, "code": digest}
    if geng:
        settings |= {"geng": " ".join(geng.arguments), "shards": geng.shards, "nauty": geng.version}
    elif options.loops != "refuse":
        settings["loops"] = options.loops
    return settings | ({"keep": keep} if keep != "all" else {})


def difference(stored: Settings, ours: Settings) -> str | None:
    """Why lines with the one cannot go on with the other."""
    for key, default in _DEFAULTS.items():
        if (theirs := stored.get(key, default)) != ours.get(key, default):
            return f"it was begun with {key} {brief(theirs)}, not {brief(ours.get(key, default))}"
    if stored.get("keep") and not ours.get("keep"):
        return "it keeps only the exceptions, so it cannot go on to keep all"
    if stored.get("python") != ours.get("python"):
        doubt = (
            "the sweep was begun under another Python, so the function is known only by its name"
        )
        warnings.warn(doubt, RuntimeWarning, stacklevel=1)
    elif stored.get("code") != ours.get("code"):
        return "the function has changed, or a value that it uses"
    return None


def _described(value: Any, seen: set[int], home: str | None) -> Iterator[str]:
    """Plain data by its value, a function of the module `home` by its code, the rest by name."""
    if isinstance(value, _PLAIN):
        yield hex(value) if type(value) is int else repr(value)
    elif id(value) in seen:
        yield "again"
    elif isinstance(value, set | frozenset):
        yield from sorted("\0".join(_described(item, seen, home)) for item in value)
    else:
        yield getattr(value, "__name__", type(value).__name__)
        home = getattr(value.func, "__module__", home) if isinstance(value, partial) else home
        for part in _parts(value, home):
            yield from _described(part, seen | {id(value)}, home)


def _parts(value: Any, home: str | None) -> list[Any]:
    if isinstance(value, tuple | list | dict):
        return [len(value), *(value.items() if isinstance(value, dict) else value)]
    if isinstance(value, np.ndarray | np.generic):
        return [value.tolist()]
    if isinstance(value, partial):
        return [value.func, value.args, value.keywords]
    if inspect.ismethod(value):
        return [value.__func__, value.__self__]
    if isinstance(value, CodeType):
        return [value.co_code, value.co_names, value.co_consts]
    if isinstance(value, Value):
        return list(value.__reduce__()[1])
    if getattr(value, "__module__", None) != home or str(home).startswith("cocycle."):
        return []
    if inspect.isfunction(value):
        scope = value.__globals__
        used = {name: scope[name] for name in _names(value.__code__) if name in scope}
        used.update(inspect.getclosurevars(value).nonlocals)
        return [value.__code__, value.__defaults__, value.__kwdefaults__, used]
    if inspect.isclass(value):
        return [x for x in vars(value).values() if inspect.isfunction(x)]
    return [type(value), getattr(value, "__dict__", None), getattr(value, "__wrapped__", None)]


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for inner in filter(inspect.iscode, code.co_consts):
        yield from _names(inner)
