"""A connection to a Dask scheduler, whose workers are all checked to have this cocycle."""

import inspect
import logging
import threading
import time
import warnings
from collections.abc import Callable
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from functools import partial
from typing import Any, Self

from cocycle.runtime.apart import awaited
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import CocycleError, InputError, WrongWorkerError
from cocycle.search.cluster import handshake
from cocycle.search.cluster.workforce import PATIENCE, Workforce

_SECONDS_TO_CONNECT, _SECONDS_TO_CLOSE = 10, 1
_SECONDS_BETWEEN_LOOKS = 0.5  # for workers that have joined
# These log tracebacks when a scheduler is lost.
_NOISY = "distributed.client", "distributed.batched", "distributed.core", "tornado.application"


class WorkerLost(Exception):
    """A call was tried on several workers, and each of them died."""


class Cluster:
    """Use it in a `with` block. `threads` is the number of calls that can run at once."""

    def __init__(self, address: str) -> None:
        if not isinstance(address, str) or not address.strip():
            raise InputError(
                f"a scheduler is an address such as tcp://host:8786, not {brief(address)}"
            )
        try:
            import dask
            import distributed
        except ImportError:
            raise InputError(
                "a scheduler needs Dask: install cocycle with its extra [cluster]"
            ) from None
        # If `distributed` was first imported inside `dask.config.set`, its defaults are gone.
        for defaults in dask.config.defaults:
            dask.config.update(dask.config.config, defaults, priority="old")
        self._dask, self._address, self.threads = distributed, address, 0
        self._release, self._handshake = handshake.installed(), inspect.getsource(handshake)
        self._client: Any = None
        self._has_workers = False
        self._trouble: Exception | None = None
        self._first_look, self._closed = Future[None](), threading.Event()

    def __enter__(self) -> Self:
        for name in _NOISY:
            logging.getLogger(name).addFilter(self._is_logged)
        threading.Thread(target=self._watch, daemon=True).start()
        try:
            awaited(self._first_look)
            self.check()
        except BaseException:
            self.close()
            raise
        if not self._has_workers:
            message = f"the scheduler at {self._address} has no workers yet; waiting for some"
            warnings.warn(message, RuntimeWarning, stacklevel=2)
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """The scheduler then drops every call that has not ended."""
        self._closed.set()
        if self._client is not None:
            with suppress(Exception):  # the scheduler may be gone
                self._client.close(timeout=_SECONDS_TO_CLOSE)
        for name in _NOISY:
            logging.getLogger(name).removeFilter(self._is_logged)

    @property
    def is_closed(self) -> bool:
        return self._closed.is_set()

    def _is_logged(self, record: logging.LogRecord) -> bool:
        return not record.exc_info and "scheduler" not in record.getMessage().lower()

    def _watch(self) -> None:
        """In a thread, since any question to the scheduler may hang."""
        checked: set[str] = set()
        try:
            self._connect()
            workforce = Workforce(self._patience())
            while not self._closed.is_set() and not self._trouble:
                workers = self._workers()
                if new := sorted(workers.keys() - checked):
                    errand = self._errand("installed")
                    answers = self._client.run(errand, workers=new, on_error="return")
                    found = {name: x for name, x in answers.items() if isinstance(x, str)}
                    self._require_release(found)
                    checked.update(found)
                workforce.look(workers, time.monotonic())
                self.threads, self._has_workers = workforce.threads, bool(workers)
                if not self._first_look.done():
                    self._first_look.set_result(None)
                self._closed.wait(_SECONDS_BETWEEN_LOOKS)
        except Exception as error:
            self._trouble = error if isinstance(error, CocycleError) else self._lost()
        if not self._first_look.done():
            self._first_look.set_result(None)
        if self._closed.is_set() and self._client is not None:  # it may have come too late
            with suppress(Exception):
                self._client.close(timeout=_SECONDS_TO_CLOSE)

    def _patience(self) -> float:
        """Dask's own setting, if there is one, suits a cluster whose workers come and go."""
        import dask

        setting = dask.config.get("distributed.scheduler.no-workers-timeout", None)
        return PATIENCE if setting is None else float(dask.utils.parse_timedelta(setting))

    def _workers(self) -> dict[str, Any]:
        """Recent releases of Dask describe only five of them, unless asked for all."""
        ask = self._client.scheduler_info
        everyone = {"n_workers": -1} if "n_workers" in inspect.signature(ask).parameters else {}
        return dict(ask(**everyone)["workers"])

    def _errand(self, function: str, *arguments: object) -> Callable[[], Any]:
        """A call of the handshake that travels as text. Bytecode would crash another Python."""
        expression = f"exec(source, names) or names[{function!r}](*arguments)"
        return partial(
            eval, expression, {"source": self._handshake, "names": {}, "arguments": arguments}
        )

    def _connect(self) -> None:
        try:
            self._client = self._dask.Client(
                self._address, set_as_default=False, timeout=_SECONDS_TO_CONNECT
            )
        except (OSError, ValueError, TypeError) as error:
            reason = str(error).partition("\n")[0]
            raise InputError(f"no Dask scheduler answers at {self._address}: {reason}") from None

    def _require_release(self, found: dict[str, str]) -> None:
        if wrong := [(name, has) for name, has in found.items() if has != self._release]:
            more = f"; {len(wrong) - 1} more workers differ too" * (len(wrong) > 1)
            raise WrongWorkerError(
                f"the worker {wrong[0][0]} has {wrong[0][1]}, and this is {self._release}{more}"
            )

    def _lost(self) -> ConnectionError:
        return ConnectionError(f"the Dask scheduler at {self._address} was lost")

    def check(self) -> None:
        """Raise if a wrong worker has joined, the workers are stuck, or the scheduler is lost."""
        if self._trouble:
            raise self._trouble
        if self._client.status != "running":
            raise self._lost()

    def submit(self, call: Callable[[], Any], worker: str | None = None) -> Future[Any]:
        """If possible on that worker. `result` reads the future."""
        import cloudpickle

        self.check()
        near = {} if worker is None else {"workers": [worker], "allow_other_workers": True}
        errand = self._errand("attend", self._release, cloudpickle.dumps(call))
        try:
            future: Future[Any] = self._client.get_executor(pure=False, **near).submit(errand)
        except Exception:
            raise self._lost() from None
        return future

    def result(self, future: Future[Any]) -> tuple[str, Any]:
        """The worker's address, and what the call returned."""
        try:
            worker, found, value = future.result()
        except self._dask.KilledWorker:
            raise WorkerLost from None
        except CancelledError:
            raise self._lost() from None
        except Exception as error:
            self.check()
            raise CocycleError(f"a worker failed with {type(error).__name__}: {error}") from None
        self._require_release({worker: found})
        if isinstance(value, CocycleError):
            raise type(value)(f"on the worker {worker}: {value}")
        return worker, value
