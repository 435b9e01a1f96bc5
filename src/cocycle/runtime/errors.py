"""The errors that cocycle raises on purpose."""

from typing import Any

_MOST_SHOWN = 50


class CocycleError(Exception):
    """Base of every error that cocycle raises on purpose."""


class InputError(CocycleError, ValueError):
    """The input has no meaning for the question asked. The command exits with code 2."""


class EmptyGraphError(InputError):
    """A graph has no vertices."""


class DisconnectedGraphError(InputError):
    """A graph has more than one component."""


class LoopError(InputError):
    """A finite graph has a loop, and the caller chose neither to drop nor to subdivide it."""


class UnknownVertexError(InputError):
    """A label is not a vertex of the graph."""


class WrongLengthError(InputError):
    """A vector does not have one entry for each vertex, or for each edge."""


class NotAnIntegerError(InputError):
    """A number of chips, or another count, is not an integer."""


class GraphMismatchError(InputError):
    """Two values that must live on one graph do not."""


class DegreeError(InputError):
    """A divisor does not have the degree that the question needs."""


class IllegalMoveError(InputError):
    """A move does not apply to an orientation."""


class FormatError(InputError):
    """A file or a piece of text cannot be read, or a value cannot be written."""


class SizeLimitError(InputError):
    """The input, or the work it asks for, is past a stated limit."""


class ReadingWarning(UserWarning):
    """Part of an input was skipped, or something about it was assumed; the message says what.

    To refuse such input, call `warnings.simplefilter("error", cc.ReadingWarning)`.
    """


class CertificateError(CocycleError):
    """A certificate does not prove what it claims. The command exits with code 1."""


class WorkersError(CocycleError):
    """The workers of a cluster cannot go on. What they have finished is kept."""


class WrongWorkerError(WorkersError, InputError):
    """A worker has another cocycle or another Python."""


class FaultError(CocycleError):
    """A result failed cocycle's own confirmation, and so was withheld. The input is not to blame.

    The command exits with code 4.
    """


def fault(what: str) -> FaultError:
    return FaultError(
        f"a fault of cocycle, not of the input: {what}. No answer is given. Please report it, with "
        "the input, the processor and the version of Numba"
    )


class TimeLimitError(CocycleError):
    """A search reached its time limit. The command exits with code 3.

    `lower` and `upper` are proven bounds, or None, on what `quantity` names: in a question of
    several parts, the part that was being searched. `witness` is the best example so far, or None.
    `finished` holds the answers to the parts before it.
    """

    finished: tuple[Any, ...] = ()

    def __init__(
        self,
        message: str,
        lower: int | None = None,
        upper: int | None = None,
        witness: Any = None,
        quantity: str = "the answer",
    ) -> None:
        super().__init__(message)
        self.lower = lower
        self.upper = upper
        self.witness = witness
        self.quantity = quantity

    def _after(self, finished: tuple[Any, ...], name: str) -> "TimeLimitError":
        """This error, for a question whose first parts were answered."""
        self.finished = finished
        if finished:
            shown = ", ".join(map(str, finished[:_MOST_SHOWN]))
            more = ", ..." if len(finished) > _MOST_SHOWN else ""
            self.args = (f"{self}; {name} {shown}{more}",)
        return self
