"""What a command has to say, as lines or as JSON."""

import json
import re
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

import cocycle as cc
from cocycle.core.arguments.rationals import fraction_text
from cocycle.core.boards import require_squares
from cocycle.core.labels import label_text
from cocycle.runtime.files import mention_suffix


@dataclass
class Report:
    fields: Mapping[str, Any]
    lines: Iterable[str]
    text: list[str] | None = None

    def rendered(self, as_json: bool) -> "Report":
        """With its text, which may take long to make. Printing it must not count as work."""
        digits = sys.get_int_max_str_digits()
        sys.set_int_max_str_digits(0)
        try:
            lines = [json.dumps(self.fields, default=_plain)] if as_json else self.lines
            return replace(self, text=list(map(printable, lines)))
        finally:
            sys.set_int_max_str_digits(digits)

    def show(self, as_json: bool) -> None:
        report = self.rendered(as_json) if self.text is None else self
        for line in report.text or ():
            print(line)
        sys.stdout.flush()


def printable(text: str) -> str:
    """So that a label cannot send codes to the terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda found: repr(found[0])[1:-1], text)


def _plain(value: Any) -> Any:
    """Finite values are vectors in the order of "vertices"; metric ones map points to numbers."""
    if isinstance(value, cc.Divisor | cc.FiringScript):
        return value.values
    if isinstance(value, cc.Orientation):
        return value.heads
    if isinstance(value, cc.MetricDivisor | cc.PiecewiseLinear):
        return {label_text(point): number for point, number in value.items()}
    if isinstance(value, Fraction):
        return value.numerator if value.denominator == 1 else fraction_text(value)
    if isinstance(value, cc.Scramble):
        return value.eggs
    if isinstance(value, cc.TreeDecomposition | cc.TreeCutDecomposition):
        return {"bags": value.bags, "links": value.links}
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return list(value)
    return label_text(value)


def listed(items: Iterable[Any]) -> str:
    return ", ".join(map(label_text, items)) or "none"


def numbered(sentences: Iterable[str]) -> Iterable[str]:
    return (f"{number}. {sentence}" for number, sentence in enumerate(sentences, 1))


def save_certificate(certify: Callable[[], "cc.Certificate"], path: Path | None) -> None:
    if path:
        save_json(certify(), path)


def save_json(value: object, path: Path) -> None:
    mention_suffix(path, "JSON", ".json")
    cc.save(value, path, "json")


def require_board(graph: Any, board: bool) -> None:
    """Before the work, and not after it."""
    if board:
        require_squares(getattr(graph, "_places", None))


def shown(name: str, value: Any, board: bool) -> str:
    return f"{name}\n{value.board()}" if board else f"{name} {value}".lstrip()
