"""A search for a rank in a file. Its divisors are stored on the graph as it was given."""

from collections.abc import Callable
from typing import Any

import numpy as np

from cocycle.core.integers import Ints
from cocycle.core.traversal import Contraction
from cocycle.ranks.bounds import RankBounds
from cocycle.ranks.search import RankSearch
from cocycle.runtime.checkpoint import RESUMABLE, Checkpoint, Resumption, State


def settle(bounds: RankBounds, checkpoint: Resumption | None, at_least: int | None = None) -> None:
    """Find the rank, or only whether it is `at_least` so much; from and to a file, if given."""
    solve: Callable[[], object] = (
        bounds.narrow if at_least is None else lambda: bounds.is_at_least(at_least)
    )
    if checkpoint is None:
        solve()
        return
    skeleton = bounds.reducer.skeleton
    question = {
        "order": skeleton.n,
        "edges": skeleton.ends.tolist(),
        "divisor": list(map(hex, bounds.chips.tolist())),
        "at_least": None if at_least is None else hex(at_least),
    }
    file = Checkpoint(checkpoint, "rank", question)
    saved = file.load()
    if (search := bounds.search()) is None:
        return
    _, image, preimage = bounds.contraction or Contraction.of_nothing(skeleton)

    def lifted(rows: Ints) -> Any:
        whole = np.zeros((*rows.shape[:-1], skeleton.n), dtype=np.int64)
        whole[..., preimage] = rows[..., : len(preimage)]
        return whole.tolist()

    def pushed(rows: Any) -> Ints:
        whole = np.array(rows).T
        contracted = np.zeros((len(preimage), *whole.shape[1:]), dtype=np.int64)
        np.add.at(contracted, image, whole)
        return contracted.T

    def save(search: RankSearch = search) -> None:
        """The smallest ruin is stored, confirmed or not. It is confirmed when it is read."""
        limit, frames, lower = None, [], search.lower
        ruins = [search.ruin] + ([] if search.unconfirmed is None else [search.unconfirmed])
        if search.running:  # a time limit may strike between the end of a pass and its record
            limit, frontier = search.running[0], search.running[1].frontier
            ruins += frontier.found
            if min(map(np.sum, ruins)) > limit and not (frames := frontier.unfinished()):
                lower = max(lower, limit)
        rows = lifted(np.array(frames)) if frames else []
        file.save(
            {"lower": lower, "ruin": lifted(min(ruins, key=np.sum)), "limit": limit, "frames": rows}
        )

    def confirm(saved: State, search: RankSearch = search) -> int:
        try:
            search.record(pushed(saved["ruin"]))
        finally:
            search.unconfirmed = None
        return search.upper

    saved = saved and file.trusted(saved, confirm)
    search.on_pause = lambda: save() if file.is_due else None
    try:
        if saved:
            search.raise_lower(saved["lower"])
            if saved["frames"]:
                search.resume(saved["limit"], pushed(saved["frames"]))
        solve()
    except RESUMABLE:
        save()
        raise
    finally:
        search.on_pause = lambda: None
    file.conclude(search.lower, search.upper)
    save()
