"""The decorators for Numba kernels.

Importing this module imports Numba, so modules of kernels are imported inside the functions that
call them. A kernel sees only arrays and integers, allocates nothing, and returns after a bounded
amount of work, since compiled loops do not notice Ctrl-C.
"""

import hashlib
import logging
import pickle
import re
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

from cocycle.runtime import stopwatch

with stopwatch.paused():
    import llvmlite
    import numba
    from numba.core import compiler, registry, serialize
    from numba.core.compiler_lock import global_compiler_lock

from cocycle.kernels import cache as disk
from cocycle.kernels import trial

Function = TypeVar("Function", bound=Callable[..., Any])

NOTICE = "compiling for the first time; later runs start faster"
_DIGEST_DIGITS = 32
_IMPORT = re.compile(r"^from (cocycle[\w.]*) import (.*)", re.MULTILINE)
_SETTINGS = "BOUNDSCHECK", "OPT", "LOOP_VECTORIZE", "SLP_VECTORIZE"  # Numba's, which change code


def kernel(function: Function) -> Function:
    """Compile on first use, without the GIL, and keep the machine code where that is possible."""
    return _compiled(_Kernel, function)


def inline(function: Function) -> Function:
    """A small step of a kernel. LLVM merges it into its callers; Python cannot call it."""
    return _compiled(_Step, function, forceinline=True, no_cpython_wrapper=True)


def shared(function: Function) -> Function:
    """A large step with several callers. It stays a call, so LLVM sees it only once."""
    return _compiled(_Step, function, no_cpython_wrapper=True)


def merged(function: Function) -> Function:
    """A large step with one caller in each kernel. Numba merges it, so LLVM sees it only once."""
    return _compiled(_Step, function, inline="always", no_cpython_wrapper=True)


def unsaved(function: Function) -> Function:
    """A kernel that is compiled in whichever form its rows have now, and kept nowhere."""
    return _compiled(_Step, function)


def _compiled(kind: type, function: Function, **options: bool | str) -> Function:
    if numba.config.DISABLE_JIT:
        return function
    # Without Numba's runtime there are no reference counts for threads to fight over.
    options |= {"nopython": True, "nogil": True, "no_cfunc_wrapper": True, "_nrt": False}
    return cast(Function, kind(function, {}, options | {"error_model": "numpy"}))


class _Step(registry.CPUDispatcher):  # type: ignore[misc]
    def compile(self, arguments: Any) -> Any:
        with stopwatch.paused(), global_compiler_lock:
            if (arguments := tuple(arguments)) not in self.overloads:
                self._make(arguments, self._name(arguments))
            return self.overloads[arguments].entry_point

    def _make(self, arguments: Any, name: str) -> None:
        # In a symbol, Numba tells types of rows apart by a number that holds for one process
        # only. Code from two processes could then share a symbol, and one run for the other.
        self.py_func.__qualname__ = name.replace("-", "_")
        super().compile(arguments)

    def _name(self, arguments: Any) -> str:
        """It differs whenever the machine code may."""
        function = self.py_func
        grounds = (
            function.__module__,
            _source_digest(function.__module__),
            list(map(str, arguments)),
            self.targetctx.codegen().magic_tuple(),  # the processor and its features
            [str(getattr(numba.config, setting)) for setting in _SETTINGS],
            (numba.__version__, llvmlite.__version__, sys.implementation.cache_tag),
            getattr(sys, "abiflags", ""),
        )
        digest = hashlib.sha256(repr(grounds).encode()).hexdigest()[:_DIGEST_DIGITS]
        return f"{function.__name__}-{digest}"

    def get_call_template(self, arguments: Any, keywords: Any) -> Any:
        """Numba would compile a step again for each constant that is passed to it."""
        return super().get_call_template(tuple(map(numba.types.unliteral, arguments)), keywords)


class _Kernel(_Step):
    def _make(self, arguments: Any, name: str) -> None:
        if (stored := disk.read(name)) is None:
            _announce()
            slow = trial.choose_forms(arguments, unsaved)
            super()._make(arguments, name)
            disk.write(name, serialize.dumps((slow, self.overloads[arguments]._reduce())))
        else:
            self.targetctx.refresh()
            slow, parts = pickle.loads(stored)
            result = compiler.CompileResult._rebuild(self.targetctx, *parts)
            self.targetctx.insert_user_function(result.entry_point, result.fndesc, [result.library])
            self.add_overload(result)
        for row in slow:
            trial.tell_of_slow_form(row)


@cache
def _source_digest(name: str) -> str:
    """Of a module, and of all that it imports from this package outside its functions."""
    modules = [name]
    for module in modules:  # the list grows on the way
        modules += [other for other in _source(module)[1] if other not in modules]
    return hashlib.sha256(b"".join(_source(module)[0] for module in modules)).hexdigest()


@cache
def _source(name: str) -> tuple[bytes, list[str]]:
    """A module's digest, and the modules that it imports."""
    text = Path(str(sys.modules[name].__file__)).read_text(encoding="utf-8")
    imported = set[str]()
    for module, names in _IMPORT.findall(text):
        inner = (f"{module}.{part}" for part in re.findall(r"\w+", names))
        imported.update([module], filter(sys.modules.__contains__, inner))
    return hashlib.sha256(text.encode()).digest(), sorted(imported)


@cache
def _announce() -> None:
    """Say once that there is a wait. The command says it anywhere, and Python on a terminal."""
    logger = logging.getLogger("cocycle.compiling")
    logger.info(NOTICE)
    if not logger.handlers and sys.stderr is not None and sys.stderr.isatty():
        print(f"cocycle: {NOTICE}", file=sys.stderr, flush=True)
