"""The import paths of earlier releases, which pickles and programs may name.

Such a module has every public name, and all that is in the module which took its place.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any

_ROOT = Path(__file__).parent
# A module that only went into a subfolder is found there, and is not listed.
_MOVED = {
    "chips.potential": "core.arrays.potential",
    "core.clock": "runtime.clock",
    "core.errors": "runtime.errors",
    "drawing.scene": "drawing.earlier",
    "formats.graphs.graph6": "core.foreign.graph6",
    "gonalities.tables": "tables.brill_noether",
    "scrambles.bits": "core.arrays.bits",
    "scrambles.decompositions": "treewidths.decompositions",
}
_GONE = """
    chips.evidence dispatch gonalities.gonality gonalities.loci metric.gonality
    metric.gonality.evidence metric.gonality.questions metric.rank ranks.evidence ranks.nonspecial
    ranks.rank ranks.report ranks.reversals ranks.weierstrass scrambles.treewidth
"""
_LOST_NAMES = """
    chips.dhar chips.linear_system chips.reduction core.divisor drawing.scene flows.breaks
    gonalities.evidence metric.breaks metric.evidence metric.reduction sweeps.results
"""


def _in_a_subfolder(module: str) -> str | None:
    *folder, last = module.split(".")
    found = _ROOT.joinpath(*folder).glob(f"*/{last}.py") if folder else ()
    return next((".".join([*folder, path.parent.name, last]) for path in found), None)


def _offer(module: ModuleType, successor: str | None) -> None:
    def attribute(name: str) -> Any:
        if name in (package := sys.modules[__package__]).__all__:
            return getattr(package, name)
        if successor and not name.startswith("__"):
            return getattr(import_module(f".{successor}", __package__), name)
        raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")

    vars(module)["__getattr__"] = attribute


class _Importer:
    """A spec's `loader_state` is the loader of the module's own file, if any, and its successor."""

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        spec: Any = module.__spec__
        loader, successor = spec.loader_state
        if loader:
            module.__loader__ = spec.loader = loader
            loader.exec_module(module)
        _offer(module, successor)


class _OfLostNames(_Importer):
    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        package, _, rest = name.partition(".")
        if package != __package__ or rest not in _LOST_NAMES.split():
            return None
        spec: Any = PathFinder.find_spec(name, path)
        if spec:
            spec.loader_state, spec.loader = (spec.loader, _MOVED.get(rest)), self
        return spec  # type: ignore[no-any-return]


class _OfMissingModules(_Importer):
    """It is asked last, and so costs nothing when a module exists."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        package, _, rest = name.partition(".")
        if package != __package__:
            return None
        is_gone = rest in _GONE.split()
        successor = None if is_gone else _MOVED.get(rest) or _in_a_subfolder(rest)
        if not (is_gone or successor):
            return None
        return ModuleSpec(name, self, loader_state=(None, successor), is_package=True)  # type: ignore[arg-type]


sys.meta_path.insert(0, _OfLostNames())
sys.meta_path.append(_OfMissingModules())
