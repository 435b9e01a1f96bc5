"""Running a command under its clock, and ending with what it has: an answer, an error, or both."""

import os
import sys
import threading
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, ClassVar

from cocycle.cli.report import Report, printable
from cocycle.runtime import stopwatch
from cocycle.runtime.clock import Clock
from cocycle.runtime.errors import CertificateError, CocycleError, FaultError, TimeLimitError

Reports = Report | Iterator[Report]
"""A command with more to do after its answer, such as a certificate, yields the answer first."""

REFUSED, BAD_INPUT, OUT_OF_TIME, FAULT = 1, 2, 3, 4
_GRACE = 1.5  # seconds past the limit, for the library to stop by itself and save a checkpoint
_SECONDS_BETWEEN_LOOKS = 0.1


class Outcome:
    owns_the_process: ClassVar[bool] = False  # whether it may end it, to keep a time limit

    def __init__(self, clock: Clock, as_json: bool) -> None:
        self._clock, self._as_json = clock, as_json
        self._report: Report | None = None
        self._ending, self._ended = threading.Lock(), threading.Event()

    def of(self, command: Callable[[], Reports]) -> int:
        """The exit code."""
        failure = None
        if self.owns_the_process and self._clock.deadline < float("inf"):
            threading.Thread(target=self._end_if_late, daemon=True).start()
        try:
            with self._clock:
                reports = command()
                for report in [reports] if isinstance(reports, Report) else reports:
                    self._report = report.rendered(self._as_json)
        except (CocycleError, OSError, MemoryError) as error:
            failure = error
        except KeyboardInterrupt:
            if self._report:
                self._end(CocycleError("it was interrupted"))
            raise
        finally:
            self._ending.acquire()
            self._ended.set()
        return self._end(failure)

    def _end_if_late(self) -> None:
        """Reading a file and writing text look at no clock, and need not: they leave nothing."""
        while not self._ended.wait(_SECONDS_BETWEEN_LOOKS):
            if stopwatch.now() > self._clock.deadline + _GRACE and self._ending.acquire(False):
                clock = self._clock
                while inner := clock.inner:
                    clock = inner
                try:
                    self._end(clock.expired())
                finally:
                    os._exit(OUT_OF_TIME)

    def _end(self, failure: Exception | None) -> int:
        report = self._report
        if isinstance(failure, BrokenPipeError):
            raise failure
        if failure is None:
            assert report is not None
            report.show(self._as_json)
            return 0
        message, code, fields = _described(failure)
        if report:
            message = f"the lines above hold, but the rest was not finished: {message}"
            fields = {"error": message} | fields | dict(report.fields)
            text = None if self._as_json else report.text
            replace(report, fields=fields, text=text).show(self._as_json)
        elif self._as_json and fields:
            Report({"error": message} | fields, []).show(as_json=True)
        print(f"cocycle: {printable(message)}", file=sys.stderr, flush=True)
        return code


def _described(error: Exception) -> tuple[str, int, dict[str, Any]]:
    if isinstance(error, CertificateError):
        return f"certificate refused: {error}", REFUSED, {"verified": False}
    if isinstance(error, TimeLimitError):
        fields = {key: getattr(error, key) for key in ("lower", "upper", "witness", "quantity")}
        fields |= {"finished": error.finished} if error.finished else {}
        best = "" if error.witness is None else f"; the best witness is {error.witness}"
        return f"{error}{best}", OUT_OF_TIME, fields
    if isinstance(error, FaultError):
        return str(error), FAULT, {"fault": True}
    if isinstance(error, MemoryError):
        return "there is not enough memory for this input", BAD_INPUT, {}
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}", BAD_INPUT, {}
    return str(error), BAD_INPUT, {}
