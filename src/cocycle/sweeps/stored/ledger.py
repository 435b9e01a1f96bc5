"""The result file of a running sweep: locked, appended to, and checked against the input.

The file is its own record of progress. Its lines name their task and their graphs, so nothing
beside it has to survive a crash.
"""

import errno
import hashlib
import os
import sys
import time
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from io import FileIO
from itertools import chain, islice
from typing import Any, Self

from cocycle.formats.text.lines import NAUTY_REMARK, located
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError, InputError
from cocycle.runtime.files import PathLike, write_atomically
from cocycle.sweeps.inputs import DIGEST_DIGITS, record
from cocycle.sweeps.results import Tally
from cocycle.sweeps.stored import lines
from cocycle.sweeps.stored.doubts import Width
from cocycle.sweeps.stored.identity import Settings, difference
from cocycle.sweeps.stored.lines import Line, answer_of, group_of

_HELD = (errno.EAGAIN, errno.EWOULDBLOCK, errno.EACCES, errno.EDEADLK)  # by someone else
_LOCKED_BYTE = 2**42

Stretch = tuple[int, Iterator[str]]
"""The index of an entry, and the entries from there on."""


@dataclass
class _Run:
    """Consecutive indices that are done, with a digest of their graphs, or the start of one."""

    start: int
    end: int
    digest: Any
    unmarked: Line | None = None  # the counts of a batch, if they name no release


class Ledger:
    def __init__(
        self,
        path: PathLike,
        label: str,
        settings: Settings | None = None,
        retry: bool = False,
        width: Width | None = None,
    ) -> None:
        self.path, self.label, self._settings = os.fspath(path), label, settings or {}
        self.keeps_all, self._retry = "keep" not in self._settings, retry
        self._accepted, self._width = self._settings, width or Width(None)
        self.doubted_batches: list[Stretch] = []
        self.has_remarks = False  # whether stored lines count nauty's remarks among the graphs
        self.on_unmarked: Callable[[Line], None] = lambda _: None
        """Is shown each line that does not say what was done with loops."""
        self._synced = time.monotonic()

    def __enter__(self) -> Self:
        if os.path.exists(self.path) and not os.path.isfile(self.path):
            raise InputError(
                f"{self.path} is not a regular file, so a sweep could not resume from it"
            )
        self._file = self._opened()
        return self

    def _opened(self) -> FileIO:
        file = FileIO(self.path, "a+")
        try:
            _lock(file.fileno())
            if os.path.samestat(os.fstat(file.fileno()), os.stat(self.path)):  # or it was rewritten
                return file
        except OSError as error:
            if error.errno not in _HELD:
                doubt = f"{self.path} cannot be locked ({error.strerror}); run no other sweep on it"
                warnings.warn(doubt, RuntimeWarning, stacklevel=4)
                return file
        file.close()
        raise InputError(f"another sweep is writing {self.path}; it was left untouched")

    def __exit__(self, *_: object) -> None:
        if not self._file.closed:
            with self._file:
                os.fsync(self._file.fileno())

    def remaining(self, entries: Iterator[str]) -> list[Stretch]:
        """What is left to do. Nothing is changed until every stored line has matched the input."""
        runs, _, size = self._scan()
        stretches: list[Stretch] = []
        index = 0
        for run in sorted(runs, key=lambda run: run.start):
            if run.start < index:
                raise FormatError(f"{self.path} was left untouched: it has index {run.start} twice")
            stretches.append((index, iter(list(islice(entries, min(run.start - index, 2**60))))))
            digest, done = hashlib.sha256(), islice(entries, min(run.end - run.start, 2**60))
            batch = list(done) if run.unmarked else []
            for entry in batch or done:
                digest.update(record(entry))
            if run.unmarked and self._width.any_is_wide(batch):
                self.doubted_groups.append(run.unmarked)
                self.doubted_batches.append((run.start, iter(batch)))
            stored = run.digest if isinstance(run.digest, str) else run.digest.hexdigest()
            if digest.hexdigest()[:DIGEST_DIGITS] != stored[:DIGEST_DIGITS]:
                raise InputError(
                    f"{self.path} was left untouched: it comes from another input, since graphs "
                    f"{run.start} to {run.end - 1} are not those of this one"
                )
            index = run.end
        first = list(islice(entries, 1))  # an unreadable input fails before the file is changed
        self._file.truncate(size)
        return [*stretches, (index, chain(first, entries))]

    def remaining_shards(self) -> Iterator[int]:
        _, done, size = self._scan()
        self._file.truncate(size)
        return (shard for shard in range(self._settings["shards"]) if shard not in done)

    def _lines(self) -> Iterator[tuple[Line, bytes]]:
        with open(self._file.fileno(), "rb", closefd=False) as file:
            file.seek(0)
            yield from lines.whole_lines(file)

    def _scan(self) -> tuple[list[_Run], set[int], int]:
        """The indices and the shards that are done, and the bytes that count."""
        by_end: dict[int, _Run] = {}
        batches, shards, size, passed = [], set[int](), 0, 0
        self.tally, self.stopped = Tally(), list[Line]()
        """Of the whole file; and if they are to be retried, the lines that hit a limit."""
        self.doubted, self.doubted_groups = list[Line](), list[Line]()
        """Lines that stand alone, and lines of counts, whose results are unconfirmed."""
        group, pending, stopped = None, Tally(), list[Line]()
        with located(f"{self.path} was left untouched"):
            for line, data in self._lines():
                self._require_ours(line)
                if group not in (None, group := group_of(line)):
                    raise FormatError("a batch or a shard has lost its line of counts")
                index, passed = line["index"], passed + len(data)
                if "graph" in line:
                    self.has_remarks |= line["graph"].startswith(NAUTY_REMARK)
                    graphs = iter([(index, line["graph"])])
                    tally = pending if group else self.tally
                    tally.add(answer_of(line), 1, graphs, line.get("shard"))
                    stopped += [line] * (self._retry and lines.has_hit_a_limit(line))
                    if group:
                        continue
                    _extend(by_end, index, line["graph"])
                    self.doubted += [line] * lines.is_in_doubt(line, self._width)
                else:
                    if line.get("shard") in shards:
                        raise FormatError(f"it has shard {line['shard']} twice")
                    if "shard" in line:
                        shards.add(line["shard"])
                        self.doubted_groups += [line] * lines.is_in_doubt(line, self._width)
                    else:
                        end, unmarked = index + line["count"], None if "release" in line else line
                        batches.append(_Run(index, end, str(line.get("digest")), unmarked))
                    pending.distribution = Counter(line["distribution"])
                    pending.examples = line["examples"]
                    self.tally.merge(pending)
                    group, pending = None, Tally()
                self.stopped += stopped
                size, stopped = passed, []
        return [*by_end.values(), *batches], shards, size

    def _require_ours(self, line: Line) -> None:
        if line["task"] != self.label:
            raise InputError(
                f"it comes from the task {brief(line['task'])}, not {brief(self.label)}"
            )
        if line["version"] == 1 and "geng" not in self._settings:
            self.on_unmarked(line)
        elif "settings" in line or line["version"] == 1:
            stored = line.get("settings", {})
            if stored != self._accepted and (reason := difference(stored, self._settings)):
                raise InputError(reason)
            self._accepted = stored

    def rewrite(self, replaced: Callable[[Iterator[tuple[Line, bytes]]], Iterator[bytes]]) -> None:
        """The file is the old one or the new one, whenever the sweep is killed."""

        def pieces() -> Iterator[bytes]:
            yield from replaced(self._lines())
            if sys.platform == "win32":  # which cannot replace a file that is open
                self._file.close()

        write_atomically(self.path, pieces())
        with closing(self._file):
            self._file = self._opened()
        self.on_unmarked = lambda _: None
        self._scan()

    def append(self, data: bytes, tally: Tally) -> None:
        try:
            view = memoryview(data)
            while view:
                view = view[self._file.write(view) :]
            if time.monotonic() - self._synced > 2:
                os.fsync(self._file.fileno())
                self._synced = time.monotonic()
        except OSError as error:
            advice = f"{error.strerror}; run the sweep again to resume"
            raise OSError(error.errno, advice, self.path) from None
        self.tally.merge(tally)


def _extend(by_end: dict[int, _Run], index: int, graph: str) -> None:
    if index + 1 in by_end:
        raise FormatError(f"it has index {index} twice")
    run = by_end.pop(index, None) or _Run(index, index, hashlib.sha256())
    run.end += 1
    run.digest.update(record(graph))
    by_end[run.end] = run


def _lock(descriptor: int) -> None:
    """The system drops the lock when the process dies, however that happens."""
    if sys.platform == "win32":
        import msvcrt

        # There a lock also keeps readers out, so it goes on a byte that the file never reaches.
        os.lseek(descriptor, _LOCKED_BYTE, os.SEEK_SET)
        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
