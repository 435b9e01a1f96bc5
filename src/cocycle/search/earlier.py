"""Checkpoints of release 0.1: their form, and the doubt on their bounds for wide graphs."""

import math
import warnings
from pathlib import Path
from typing import Any

from cocycle.core.codec import Json
from cocycle.runtime.errors import FaultError
from cocycle.runtime.release import DOUBT, OFFER, RELEASE, TRUSTED_UP_TO
from cocycle.search.gap import Gap
from cocycle.search.listing import Listing

FIRST_FORMATS = {
    "gonality": "cocycle-checkpoint",
    "multiplicity-free gonality": "cocycle-multiplicity-free-checkpoint",
}


def upgraded(document: dict[str, Json]) -> dict[str, Json]:
    """From version 1. Its ranks were those of D or K − D, whichever has the lower degree."""
    if "ruin" in document:
        genus = len(document["edges"]) - document["order"] + 1
        shift = max(0, sum(int(chips, 16) for chips in document["divisor"]) - genus + 1)
        level = shift + (document.pop("limit") or 0) - 1
        document |= {"witness": document.pop("ruin"), "lower": shift + document["lower"]}
        document |= {"claimed": shift + document["claimed"]} if "claimed" in document else {}
    else:
        level = document.pop("degree")
    state: dict[str, Json] = {"found": [], "part": "", "parts": {}}
    state["level"] = level if document["frames"] else None
    return document | state | {"upper": math.inf, "head_start": math.inf, "steps": 0}


class Doubt:
    """Whether a search leans on a lower bound that is unconfirmed, or is proving one again."""

    def __init__(self, path: Path, recheck: bool) -> None:
        self._path, self._recheck, self._is_in_doubt = path, recheck, False
        self._claimed: int | None = None

    @property
    def fields(self) -> dict[str, Json]:
        claimed = {} if self._claimed is None else {"claimed": self._claimed}
        return claimed | ({} if self._is_in_doubt else {"release": RELEASE})

    def notice(self, document: dict[str, Json]) -> None:
        self._is_in_doubt = document["order"] > TRUSTED_UP_TO and "release" not in document
        self._claimed = document.get("claimed")

    def restore(self, search: Gap[Any] | Listing, state: dict[str, Json]) -> None:
        is_rechecked = self._is_in_doubt and self._recheck
        try:
            search.read(state | ({"lower": -math.inf, "level": None} if is_rechecked else {}))
            is_sound = not isinstance(search, Gap) or state["lower"] <= search.upper
        except FaultError:
            is_sound = False
        self._is_in_doubt &= is_sound and not is_rechecked
        if not is_sound:
            self._tell(f"its bounds are false ({DOUBT}), so the search begins again")
        elif is_rechecked:
            self._claimed = state["lower"]
        elif self._is_in_doubt:
            self._tell(
                f"its bounds are unconfirmed, and so is an answer that rests on them: {DOUBT}, "
                f"and wrote this file. To check them, resume with {OFFER}"
            )

    def conclude(self, search: Gap[Any] | Listing) -> None:
        """At the end of the search, say what has become of a bound that was being checked."""
        if self._claimed is not None and isinstance(search, Gap):
            if self._claimed <= search.lower:
                self._tell("its earlier bounds are confirmed")
            elif self._claimed > search.upper:
                self._tell("its earlier lower bound was false, and has been corrected")
        self._claimed = None

    def _tell(self, news: str) -> None:
        warnings.warn(f"{self._path}: {news}", RuntimeWarning, stacklevel=1)
