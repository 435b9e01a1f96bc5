"""The state of a search in a file, so that it outlives its process."""

import hashlib
import json
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import (
    FaultError,
    FormatError,
    InputError,
    TimeLimitError,
    WorkersError,
)
from cocycle.runtime.files import PathLike, mention_suffix, write_atomically
from cocycle.runtime.release import DOUBT, OFFER, RELEASE, TRUSTED_UP_TO

FORMATS = {
    "gonality": "cocycle-checkpoint",
    "multiplicity-free gonality": "cocycle-multiplicity-free-checkpoint",
    "rank": "cocycle-rank-checkpoint",
}
VERSION = 1
# These strike only while every frame is accounted for.
RESUMABLE = TimeLimitError, ConnectionError, WorkersError
SECONDS_BETWEEN_SAVES = 5.0
_SHARE_OF_TIME = 20  # a large state is saved less often, so that saving takes a twentieth

State = dict[str, Any]


class Resumption(NamedTuple):
    """A caller's checkpoint, and whether bounds in it that are in doubt are to be proved again."""

    path: PathLike
    recheck: bool


def resumption(path: PathLike | None, recheck: bool) -> Resumption | None:
    if path is None and recheck:
        raise InputError("recheck is for the bounds in a checkpoint, and none is given")
    return None if path is None else Resumption(path, bool(recheck))


class Checkpoint:
    """`question` is the fields that must agree for a search of this `kind` to go on."""

    def __init__(self, file: Resumption, kind: str, question: State) -> None:
        self.path, self._recheck = Path(file.path), file.recheck
        self._kind, self._question = kind, question
        mention_suffix(self.path, "JSON", ".json")
        self._due_at = 0.0
        self._is_in_doubt = False  # whether the search leans on a lower bound of cocycle 0.1
        self._claimed: int | None = None  # such a bound, while it is being proved again

    @property
    def is_due(self) -> bool:
        return time.monotonic() >= self._due_at

    def save(self, state: State) -> None:
        """Never after Ctrl-C, which may strike while a frame is in nobody's hands."""
        start = time.monotonic()
        document = {"format": FORMATS[self._kind], "version": VERSION, **self._question, **state}
        if self._question["order"] > TRUSTED_UP_TO and not self._is_in_doubt:
            document["release"] = RELEASE
        if self._claimed is not None:
            document["claimed"] = self._claimed
        write_atomically(self.path, json.dumps(document | {"sha256": _digest(document)}) + "\n")
        now = time.monotonic()
        self._due_at = now + max(SECONDS_BETWEEN_SAVES, _SHARE_OF_TIME * (now - start))

    def trusted(self, saved: State, confirm: Callable[[State], int]) -> State | None:
        """`saved`, if the search may lean on its lower bound and its frames.

        `confirm` hands the stored example to the search, which confirms it, and returns the upper
        bound that is then known.
        """
        self._claimed = saved.get("claimed")
        is_in_doubt = saved["order"] > TRUSTED_UP_TO and "release" not in saved
        try:
            is_sound = saved["lower"] <= confirm(saved)
        except FaultError:
            is_sound = False
        if not is_sound:
            self._tell(f"its bounds are false ({DOUBT}), so the search begins again")
        elif is_in_doubt and self._recheck:
            self._claimed = saved["lower"]
        else:
            self._is_in_doubt = is_in_doubt
            if is_in_doubt:
                self._tell(
                    f"its bounds are unconfirmed, and so is an answer that rests on them: {DOUBT}, "
                    f"and wrote this file. To check them, resume with {OFFER}"
                )
            return saved
        return None

    def conclude(self, lower: int, upper: int) -> None:
        """At the end of the search, say what has become of a bound that was being checked."""
        if self._claimed is not None and self._claimed <= lower:
            self._tell("its earlier bounds are confirmed")
        elif self._claimed is not None and self._claimed > upper:
            self._tell("its earlier lower bound was false, and has been corrected")
        self._claimed = None

    def _tell(self, news: str) -> None:
        warnings.warn(f"{self.path}: {news}", RuntimeWarning, stacklevel=1)

    def load(self) -> State | None:
        if not self.path.exists() or not self.path.stat().st_size:
            return None
        try:
            document = json.loads(self.path.read_bytes())
        except (ValueError, RecursionError):
            document = None
        if not isinstance(document, dict) or document.get("format") != FORMATS[self._kind]:
            raise self._refusal(f"it is not a checkpoint of a {self._kind}")
        if document.get("version") != VERSION:
            version = brief(document.get("version"))
            raise self._refusal(f"it has version {version}, but this cocycle reads up to {VERSION}")
        # A damaged frame would silently lose part of the search.
        if document.pop("sha256", None) != _digest(document):
            raise self._refusal("it is damaged")
        if any(document.get(key) != value for key, value in self._question.items()):
            raise self._refusal("it belongs to another graph or another question")
        return document

    def _refusal(self, reason: str) -> FormatError:
        return FormatError(f"{self.path}: {reason}; it was left untouched")


def _digest(document: State) -> str:
    return hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest()
