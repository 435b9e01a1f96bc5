"""Trying again graphs that hit a limit or are in doubt. Lines are replaced where they stand."""

import json
import time
from collections import Counter
from collections.abc import Iterator

from cocycle.sweeps.results import Tally, key_of
from cocycle.sweeps.stored.ledger import Ledger
from cocycle.sweeps.stored.lines import Line, answer_of, encoded, group_of, with_answer
from cocycle.sweeps.tasks import Answer, is_exceptional

_SECONDS_BETWEEN_SAVES = 5.0
_SHARE_OF_TIME = 20  # a large file is rewritten less often, so that it takes a twentieth


class Retry:
    """It takes the place of the ledger, for a sweep over the graphs of some of its lines."""

    def __init__(self, ledger: Ledger, lines: list[Line]) -> None:
        self._ledger, self.lines = ledger, list({_place(line): line for line in lines}.values())
        self.changes: list[str] = []
        """A phrase for each answer that was found again, and differs."""
        self._answers: dict[tuple[object, int], Answer] = {}
        self._due_at = time.monotonic() + _SECONDS_BETWEEN_SAVES
        self.tally = Tally()

    def append(self, data: bytes, tally: Tally) -> None:
        for line in map(json.loads, data.splitlines()):
            earlier, answer = self.lines[line["index"]], answer_of(line)
            if "error" not in earlier:
                if "error" in answer:  # an unconfirmed answer is worth more than none
                    continue
                if (before := key_of(answer_of(earlier))) != (now := key_of(answer)):
                    self.changes.append(f"graph {earlier['index']} from {before} to {now}")
            self._answers[_place(earlier)] = answer
        self.tally.merge(tally)
        if time.monotonic() >= self._due_at:
            self.save()

    def save(self) -> None:
        start = time.monotonic()
        if self._answers:
            self._ledger.rewrite(self._replaced)
            self._answers = {}
        now = time.monotonic()
        self._due_at = now + max(_SECONDS_BETWEEN_SAVES, _SHARE_OF_TIME * (now - start))

    def _replaced(self, lines: Iterator[tuple[Line, bytes]]) -> Iterator[bytes]:
        change, examples = Counter[str](), dict[str, str]()
        for line, data in lines:
            if "graph" not in line:
                line["settings"] |= {} if self._ledger.keeps_all else {"keep": "exceptions"}
                yield encoded(_recounted(line, change, examples)) if change else data
                change, examples = Counter(), {}
            elif (answer := self._answers.get(_place(line))) is None:
                if "error" in line:
                    examples[line["status"]] = line["graph"]
                yield data
            else:
                if group_of(line):
                    change[line["status"]] -= 1
                    change[key_of(answer)] += 1
                    examples[key_of(answer)] = line["graph"]
                if not group_of(line) or self._ledger.keeps_all or is_exceptional(answer):
                    yield encoded(with_answer(line, answer))


def _place(line: Line) -> tuple[object, int]:
    return line.get("shard"), line["index"]


def _recounted(line: Line, change: Counter[str], examples: dict[str, str]) -> Line:
    counts = Counter[str](line["distribution"])
    for key, times in change.items():
        counts[key if key in counts or times >= 0 else "other"] += times
    kept = +counts
    shown = line["examples"] | examples
    return line | {"distribution": kept, "examples": {key: shown[key] for key in kept}}
