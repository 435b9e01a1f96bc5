"""A call as it runs on a worker."""

from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

from cocycle.runtime.errors import CocycleError
from cocycle.runtime.memory import share_of_worker

_key: ContextVar[str | None] = ContextVar("task", default=None)


def serve(call: Callable[[], Any]) -> Any:
    """On a worker, within that worker's own share of memory."""
    from distributed import get_worker

    worker = get_worker()
    token = _key.set(worker.get_current_task())
    try:
        with share_of_worker(worker.memory_manager.memory_limit, worker.state.nthreads):
            return call()
    except CocycleError as error:  # returned, so that the worker can be named
        return error
    finally:
        _key.reset(token)


def is_abandoned() -> bool:
    """Whether this runs on a worker, in a call that nobody waits for any more."""
    if (key := _key.get()) is None:
        return False
    from distributed import get_worker

    return getattr(get_worker().state.tasks.get(key), "state", None) == "cancelled"


def leave_if_abandoned(_: object) -> None:
    """A `progress` function that ends such a call."""
    if is_abandoned():
        raise CocycleError("nobody waits for this call")
