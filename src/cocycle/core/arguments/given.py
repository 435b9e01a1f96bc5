"""From whatever a caller gives for some vertices or edges, or for a value on each, to one form.

Every public function reads such arguments here, so that a mask, a Series, a set, a generator or an
array means the same everywhere. An object with two readings is refused, and both are named.
"""

from collections.abc import Callable, ItemsView, Iterable, Mapping, Sequence, Set
from itertools import islice
from numbers import Integral, Number
from typing import Any

import numpy as np

from cocycle.core.foreign import frames
from cocycle.core.foreign.notices import warn
from cocycle.core.labels import Vertex, checked_labels
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import InputError, WrongLengthError

Keys = Sequence[Any]
Has = Callable[[Any], bool]
"""Whether something is one vertex, point or edge of the graph at hand."""

_AS_MASK = "a mask (give True and False)"


def two_readings(given: Any, first: str, second: str) -> InputError:
    """Each reading comes with the way to choose it."""
    shown = f"this {type(given).__name__}" if "\n" in (text := brief(given)) else text
    return InputError(f"{shown} may mean {first}, or {second}")


def _wrong_length(keys: Keys, noun: str, form: str, count: int | str) -> WrongLengthError:
    return WrongLengthError(f"the graph has {len(keys)} {noun}, but the {form} has {count} entries")


def is_truth(value: Any) -> bool:
    return isinstance(value, bool | np.bool_)


def is_missing(value: Any) -> bool:
    """pandas turns None into NaN."""
    return value is None or (isinstance(value, float) and value != value)


def as_list(given: Any, noun: str) -> list[Any]:
    """A plain collection, whose order does not matter or is its own."""
    is_scalar_array = isinstance(given, np.ndarray) and not given.ndim
    if frames.is_frame(given) or not isinstance(given, Iterable) or is_scalar_array:
        kind = "a DataFrame; give one column, or its rows as a list" * frames.is_frame(given)
        raise InputError(f"expected a collection of {noun}, not {kind or brief(given)}")
    if isinstance(given, np.ndarray):
        return list(map(tuple, given.tolist()) if given.ndim == 2 else given.tolist())
    return list(given)


def _is_mapping(given: Any) -> bool:
    """NetworkX's views of nodes and edges are mappings too, but are meant as sets."""
    return isinstance(given, Mapping) and not isinstance(given, Set)


def in_order(given: Any, noun: str) -> list[Any]:
    """A collection whose entries are told apart by their places, such as coordinates."""
    if isinstance(given, set | frozenset) and len(given) > 1:
        raise InputError(f"a set has no order; give the {noun} as a list")
    if _is_mapping(given) or (frames.is_series(given) and not frames.has_default_index(given)):
        keys = list(given.keys())
        if set(keys) == set(range(len(keys))):
            return [given[place] for place in range(len(keys))]
        if _is_mapping(given):
            raise InputError(
                f"the keys of this mapping are not 0, 1, ...; give the {noun} as a list"
            )
    return as_list(given, noun)


def labels_in_order(given: Any) -> list[Vertex]:
    """For the rows of a matrix. A mapping goes from the labels to the rows, or the other way."""
    if not _is_mapping(given) or set(given) == set(range(len(given))):
        return in_order(given, "vertices")
    rows = [row for row in given.values() if isinstance(row, Integral)]
    is_numbered = sorted(rows) == [*range(len(given))]
    return sorted(given, key=given.__getitem__) if is_numbered else list(given)


def per_item(
    given: Any, keys: Keys, noun: str, without: int | None = None
) -> dict[Any, Any] | list[Any]:
    """A value for each of the `keys`: a dict of some, which the caller checks, or a list of all.

    `noun` names the keys. A list may leave out the place `without`, which then gets 0.
    """
    if frames.is_frame(given):
        if given.shape[1] != 1:
            raise InputError(f"a DataFrame is not a vector; give one column, indexed by the {noun}")
        given = given.iloc[:, 0]
    if frames.is_series(given):
        given = _by_index(given, keys, noun, without)
    if isinstance(given, ItemsView):
        return dict(given)
    if _is_mapping(given) or (hasattr(given, "items") and not isinstance(given, Iterable)):
        return dict(given.items())
    if isinstance(given, str | bytes | Set) or not isinstance(given, Iterable):
        raise InputError(f"expected a vector or a mapping from {noun}, not {brief(given)}")
    is_sized = isinstance(given, list | tuple | np.ndarray)
    entries = as_list(given, "values") if is_sized else list(islice(given, len(keys) + 1))
    if without is not None and len(entries) == len(keys) - 1:
        entries.insert(without, 0)
    if len(entries) != len(keys):
        count = len(entries) if is_sized or len(entries) < len(keys) else "more"
        raise _wrong_length(keys, noun, "vector", count)
    return entries


def _by_index(series: Any, keys: Keys, noun: str, without: int | None) -> Any:
    if frames.has_default_index(series):
        if len(series) == len(keys) and set(keys) != set(series.index):
            warn(f"the Series has no index of its own, so it is read in the order of the {noun}")
            return series.tolist()
        if len(series) == len(keys) and list(keys) != list(series.index):
            warn(f"the Series is read by its index; for the order of the {noun}, give .tolist()")
        others = [key for place, key in enumerate(keys) if place != without]
        if len(series) == len(others) < len(keys) and others != list(series.index):
            as_vector = "a vector without the sink (give .tolist())"
            raise two_readings(series, as_vector, "chips by its index (give .to_dict())")
    return dict(zip(checked_labels(series.index), series.tolist(), strict=True))


def listed(
    given: Any,
    keys: Keys,
    noun: str,
    index: Callable[[Any], int],
    missing: Any,
    without: int | None = None,
) -> list[Any]:
    """As `per_item`, but always as a list, with `missing` where a mapping has nothing."""
    found = per_item(given, keys, noun, without)
    if isinstance(found, list):
        return found
    entries = [missing] * len(keys)
    for key, value in found.items():
        entries[index(key)] = value
    return entries


def some(given: Any, keys: Keys, noun: str, has: Has, is_one: Has | None = None) -> list[Any]:
    """Some vertices, points or edges, which the caller checks. A mask chooses among the `keys`.

    `is_one` says whether a string or a tuple is a single one, rather than a collection.
    """
    if frames.is_frame(given) and given.shape[1] == 1:
        given = given.iloc[:, 0]
    if frames.is_series(given) or _is_mapping(given):
        return _of_keyed(given, keys, noun, has)
    items = as_list(given, noun)
    if is_one and items and isinstance(given, str | bytes | tuple | frozenset) and is_one(given):
        if items != [given] and all(map(has, items)):
            as_one = f"one of the {noun} (put it in a list)"
            raise two_readings(given, as_one, f"{len(items)} of them (give list(...))")
        return [given]
    return _unmasked(given, items, keys, noun)


def _unmasked(given: Any, items: list[Any], keys: Keys, noun: str) -> list[Any]:
    truths = sum(map(is_truth, items))
    if truths and not any(map(is_truth, keys if not isinstance(keys, range) else ())):
        if truths < len(items) or isinstance(given, Set):
            raise InputError(f"a mask has True or False for each of the {noun}, in order")
        if len(items) != len(keys):
            raise _wrong_length(keys, noun, "mask", len(items))
        return [key for key, is_chosen in zip(keys, items, strict=True) if is_chosen]
    is_binary = len(items) == len(keys) and all(_is_bit(x) for x in items)
    if is_binary and len(set(items)) < len(items):
        raise two_readings(given, _AS_MASK, f"{noun} with repeats (give a set)")
    return items


def _is_bit(value: Any) -> bool:
    return isinstance(value, int | float | np.number | np.bool_) and value in (0, 1)


def without_graph(given: Any) -> list[Vertex]:
    """The vertices of a move, which has no graph to lay a mask on."""
    if isinstance(given, Set):
        return list(given)
    items = as_list(given, "vertices")
    values = list(given.values()) if _is_mapping(given) else items
    if any(map(is_truth, values)):
        raise InputError("a move has no graph, so list its vertices in place of a mask")
    source = given if _is_mapping(given) or frames.is_series(given) else items
    return some(source, range(len(items)), "vertices", lambda _: True)


def _of_keyed(given: Any, keys: Keys, noun: str, has: Has) -> list[Any]:
    """A Series lists them as its values, and a mapping as its keys; either may be a mask."""
    is_series = frames.is_series(given)
    own, values = list(given.keys()), given.tolist() if is_series else list(given.values())
    if values and all(map(is_truth, values)):
        found = per_item(given, keys, noun)
        pairs = found.items() if isinstance(found, dict) else zip(keys, found, strict=True)
        return [key for key, is_chosen in pairs if is_chosen or not has(key)]
    if not is_series:
        if any(isinstance(value, Number) and not value for value in values):
            raise two_readings(given, "its keys (give list(...))", _AS_MASK)
        return own
    has_own_index = not frames.has_default_index(given)
    if has_own_index and all(map(has, own + values)) and set(own) != set(values):
        raise two_readings(given, "its values (give .tolist())", "its index (give .index)")
    return _unmasked(given, values, keys, noun)
