"""From a line to words, and from a word to a label or a number."""

import re
from fractions import Fraction

from cocycle.core.arguments.rationals import as_fraction
from cocycle.core.labels import Vertex
from cocycle.runtime.arguments import as_integer, brief, parse_integer
from cocycle.runtime.errors import FormatError, NotAnIntegerError

NUMBER = re.compile(r"[+\-−]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?(?:/[0-9]+)?")
TUPLE = r"\((?:[^()]|\([^()]*+\))*+\)"  # a label such as (0, 1), or ((0, 1), 2)
_WHOLE_LABEL = re.compile(r"(-?(?:0|[1-9][0-9]*))(?:[.,]0+)?")
_SCIENTIFIC = re.compile(r"-?[0-9](?:\.[0-9]+)?[eE]\+[0-9]{2}")


def without_remark(line: str) -> str:
    """Also without the separators that a spreadsheet leaves at the end."""
    return re.sub(r"\s(?:#|//).*", "", line).rstrip(",; \t")


def loose_words(line: str) -> list[str]:
    return re.findall(r"[^\s,;|]+", line)


def closing_bracket(text: str, start: int, brackets: str) -> int | None:
    """Where the bracket that opens just before `start` closes."""
    depth = 1
    for mark in re.compile(f"[{re.escape(brackets)}]").finditer(text, start):
        depth += 1 if mark[0] == brackets[0] else -1
        if not depth:
            return mark.start()
    return None


def is_number(word: str) -> bool:
    return NUMBER.fullmatch(word) is not None


def is_count(word: str) -> bool:
    """Whether the word is a few digits, as a size or the number of a vertex is."""
    return word.isdigit() and word.isascii() and len(word) < 19


def label_of(word: str) -> Vertex:
    """A whole number, even as a spreadsheet writes it, becomes an int; all else stays text."""
    if is_count(word) and (word[0] != "0" or word == "0"):
        return int(word)
    if word[:1].isalpha():
        return str(word)
    if whole := _WHOLE_LABEL.fullmatch(word.replace("−", "-")):
        return parse_integer(whole[1])
    if _SCIENTIFIC.fullmatch(word) and (number := as_fraction(word, "a label")).denominator == 1:
        return number.numerator
    return str(word)


def number_of(word: str, what: str, decimal_comma: bool = False) -> Fraction:
    """A comma is a decimal mark, unless it may as well separate thousands."""
    thousands = "." if decimal_comma else ","
    if re.fullmatch(rf"[+\-−]?[1-9][0-9]{{0,2}}(?:[{thousands}][0-9]{{3}})+", word):
        plain = word.replace(thousands, "")
        raise FormatError(
            f"{what} {brief(word)} may have a decimal mark or a thousands separator; "
            f"write {brief(plain)[1:-1]} or {brief(plain + '/1000')[1:-1]}"
        )
    return as_fraction(word.replace(",", ".") if NUMBER.fullmatch(word) else word, what)


def integer_of(word: str, what: str, minimum: int | None = None) -> int:
    if word.isdigit() and word.isascii():
        return as_integer(parse_integer(word), what, minimum)
    if not NUMBER.fullmatch(word) or (number := number_of(word, what)).denominator != 1:
        raise NotAnIntegerError(f"{what} must be an integer, not {brief(word)}")
    return as_integer(number, what, minimum)


def numbered_vertex(word: str, first: int, count: int) -> int:
    """In a format whose `count` vertices are numbered from `first`."""
    if not first <= (vertex := integer_of(word, "a vertex")) < first + count:
        raise FormatError(
            f"there is no vertex {brief(vertex)} among {count}, numbered from {first}"
        )
    return vertex
