"""The state of a search in a file, so that it outlives its process.

A question of several *parts*, such as a sequence, keeps the state of each under its name.
"""

import hashlib
import json
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from cocycle.core.codec import Json, encode_fraction
from cocycle.core.graph import Graph
from cocycle.core.metric.graph import MetricGraph
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError, TimeLimitError, WorkersError
from cocycle.runtime.files import mention_suffix, write_atomically
from cocycle.search.earlier import FIRST_FORMATS, Doubt, upgraded
from cocycle.search.gap import Gap
from cocycle.search.listing import Listing
from cocycle.search.resources import Resources
from cocycle.search.tuning import tuning

VERSION = 2
# These strike only while every frame is accounted for. Ctrl-C may not, so nothing is saved then.
_RESUMABLE = TimeLimitError, ConnectionError, WorkersError
_SHARE_OF_TIME = 20  # a large state is saved less often, so that saving takes a twentieth
_MOST_BITS = 14_000  # of an integer that Python writes in decimal

State = dict[str, Json]


class Checkpoint:
    """The file of these resources, if any. Only the same `kind`, graph and `question` resume it."""

    def __init__(
        self, resources: Resources, kind: str, graph: Graph | MetricGraph, **question: Json
    ) -> None:
        self._path = None if resources.checkpoint is None else Path(resources.checkpoint)
        if self._path is None:
            return
        mention_suffix(self._path, "JSON", ".json")
        self._kind, self._due_at, skeleton = kind, 0.0, graph._skeleton
        self._question = {"order": skeleton.n, "edges": skeleton.ends.tolist()} | question
        if isinstance(graph, MetricGraph):
            self._kind = f"metric {kind}"
            self._question["lengths"] = [encode_fraction(x) for _, _, x in graph.edges]
        self._format = FIRST_FORMATS.get(
            self._kind, f"cocycle {self._kind} checkpoint".replace(" ", "-")
        )
        self._parts: dict[str, State] = {}
        self._doubt = Doubt(self._path, resources.recheck)
        if self._path.exists() and self._path.stat().st_size:
            document = self._read(self._path.read_bytes())
            self._doubt.notice(document)
            self._parts = document.pop("parts") | {document["part"]: document}
            for key in (
                *self._question,
                "format",
                "version",
                "part",
                "release",
                "claimed",
                "sha256",
            ):
                document.pop(key, None)

    @contextmanager
    def keeping(self, search: Gap[Any] | Listing, part: str = "") -> Iterator[None]:
        """The search begins from the file. It is saved every few seconds, and at the end."""
        if self._path is None:
            yield
            return
        if part in self._parts:
            self._doubt.restore(search, self._parts[part])

        def save_if_due() -> None:
            if time.monotonic() >= self._due_at:
                self._save(part, search.write())

        search.on_pause = save_if_due
        try:
            yield
        except _RESUMABLE:
            self._save(part, search.write())
            raise
        finally:
            search.on_pause = lambda: None
        self._doubt.conclude(search)
        self._save(part, search.write())

    def _save(self, part: str, state: State) -> None:
        assert self._path is not None
        start, self._parts[part] = time.monotonic(), state
        others = {name: earlier for name, earlier in self._parts.items() if name != part}
        document = {"format": self._format, "version": VERSION, **self._question, **state}
        document |= {"part": part, "parts": others} | self._doubt.fields
        try:
            digest = _digest(document)
        except ValueError:
            digest = _digest(document := _in_hexadecimal(document))
        write_atomically(self._path, json.dumps(document | {"sha256": digest}) + "\n")
        pause, now = tuning().seconds_between_saves, time.monotonic()
        self._due_at = now + (pause and max(pause, _SHARE_OF_TIME * (now - start)))

    def _read(self, text: bytes) -> State:
        try:
            document = json.loads(text)
        except (ValueError, RecursionError):
            document = None
        if not isinstance(document, dict) or document.get("format") != self._format:
            raise self._refusal(f"it is not a checkpoint of a {self._kind}")
        if document.get("version") not in range(1, VERSION + 1):
            version = brief(document.get("version"))
            raise self._refusal(f"it has version {version}, but this cocycle reads up to {VERSION}")
        # A damaged frame would silently lose part of the search.
        if document.pop("sha256", None) != _digest(document):
            raise self._refusal("it is damaged")
        if b'"hex"' in text:
            document = json.loads(
                text, object_hook=lambda x: int(x["hex"], 16) if "hex" in x else x
            )
        if any(document.get(key) != value for key, value in self._question.items()):
            raise self._refusal("it belongs to another graph or another question")
        return upgraded(document) if document["version"] == 1 else document

    def _refusal(self, reason: str) -> FormatError:
        return FormatError(f"{self._path}: {reason}; it was left untouched")


def _digest(document: State) -> str:
    return hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest()


def _in_hexadecimal(data: Json) -> Json:
    if isinstance(data, dict):
        return {key: _in_hexadecimal(part) for key, part in data.items()}
    if isinstance(data, list | tuple):
        return list(map(_in_hexadecimal, data))
    return {"hex": hex(data)} if isinstance(data, int) and data.bit_length() > _MOST_BITS else data
