"""A search for a gonality in a file."""

import numpy as np

from cocycle.core.integers import exact_array
from cocycle.gonalities.bounds import GonalityBounds
from cocycle.runtime.checkpoint import RESUMABLE, Checkpoint, Resumption, State


def solve_with_file(bounds: GonalityBounds, checkpoint: Resumption) -> None:
    """The file has what is proved, and so no lower bound that was only assumed."""
    finder, skeleton = bounds.finder, bounds.finder.graph._skeleton
    kind = "multiplicity-free gonality" if finder.is_multiplicity_free else "gonality"
    question = {"order": skeleton.n, "edges": skeleton.ends.tolist(), "r": bounds.rank}
    file = Checkpoint(checkpoint, kind, question)
    saved = file.load()

    def save() -> None:
        degree, attempt = bounds.running or (None, None)
        if degree is not None and attempt and attempt.exhausted:  # just as the time limit struck
            bounds.learn(degree + 1)
        frames = [] if attempt is None or attempt.exhausted else attempt.frames().tolist()
        witness = list(finder.divisor(bounds.witness).values)
        file.save({"lower": bounds.lower, "witness": witness, "degree": degree, "frames": frames})

    def confirm(saved: State) -> int:
        bounds.learn(witness=finder.contraction.push(exact_array(saved["witness"])))
        return bounds.upper

    bounds.on_pause = lambda: save() if file.is_due else None
    if saved := saved and file.trusted(saved, confirm):
        bounds.learn(saved["lower"])
    is_waiting = saved and saved["frames"] and bounds.is_open and saved["degree"] < bounds.upper
    try:
        if saved and is_waiting:
            bounds.settle(saved["degree"], frames=np.array(saved["frames"]))
        is_waiting = False
        bounds.solve()
    except RESUMABLE:
        if bounds.running or not is_waiting:  # or else the file has frames that we have not
            save()
        raise
    file.conclude(bounds.lower, bounds.upper)
    save()
