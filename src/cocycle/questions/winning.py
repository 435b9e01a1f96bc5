"""The dollar game and linear equivalence, each with its script and its certificate."""

from typing import Any, Unpack

from cocycle.certificates.certificate import Answer, Certificate, issue
from cocycle.questions.spaces import space_under
from cocycle.questions.spaces.space import AnyDivisor, Fires, S
from cocycle.runtime.options import Limits, limited


def find_winnability(divisor: Any) -> Answer[Any]:
    script = (space := space_under(divisor)).winning_script(divisor)

    def certify() -> Certificate:
        if script is None:
            evidence = space.unwinnable_evidence(divisor)
        else:
            result = divisor.fire_script(script)
            evidence = {"script": space.write(script), "result": space.write(result)}
        fields = {"divisor": space.write(divisor), "winnable": script is not None}
        return issue("winnability", space.field(), **fields, evidence=evidence)

    return Answer(script, certify)


def find_equivalence(first: Any, second: Any, script: Any = None) -> Answer[Any]:
    """The script may be known already."""
    space, difference = space_under(first, second), first - second
    if script is None and not difference.degree:
        script = space.winning_script(difference)

    def certify() -> Certificate:
        if script is not None:
            evidence = {"script": space.write(script)}
        elif difference.degree:
            evidence = {"difference": space.write(difference)}
        else:
            evidence = space.unwinnable_evidence(difference)
        fields = {"divisor": space.write(first), "other": space.write(second)}
        is_equal = script is not None
        return issue("equivalence", space.field(), **fields, equivalent=is_equal, evidence=evidence)

    return Answer(script, certify)


@limited()
def is_winnable(divisor: AnyDivisor, **options: Unpack[Limits]) -> bool:
    """Whether some equivalent divisor has no debt.

    Args:
        divisor: A `Divisor` or a `MetricDivisor`.

    Cost: At most that of `q_reduce`.
    Source: Baker and Norine, arXiv:math/0608360.

    >>> cc.is_winnable(cc.Divisor(cc.families.cycle(3), [1, -1, 0]))
    False
    """
    return space_under(divisor).is_winnable(divisor)


@limited()
def winning_script(divisor: Fires[S], **options: Unpack[Limits]) -> S | None:
    """A script that clears all debt, or None if there is none.

    Args:
        divisor: A `Divisor` or a `MetricDivisor`.

    Cost: At most that of `q_reduce`.
    Source: Baker and Norine, arXiv:math/0608360.

    >>> D = cc.Divisor(cc.families.cycle(3), [2, -1, 0])
    >>> D.fire_script(cc.winning_script(D)).is_effective
    True
    """
    script: S | None = find_winnability(divisor).answer
    return script


@limited()
def certify_winnability(divisor: AnyDivisor, **options: Unpack[Limits]) -> Certificate:
    """A script that clears all debt, or one that ends below an acyclic orientation.

    Args:
        divisor: A `Divisor` or a `MetricDivisor`.

    Cost: That of `q_reduce`.
    Source: Backman, arXiv:1401.3309, 4.5.

    >>> cc.certify_winnability(cc.Divisor(cc.families.cycle(3), [2, -1, 0])).to_dict()["winnable"]
    True
    """
    return find_winnability(divisor).certify()


@limited()
def is_equivalent(first: AnyDivisor, second: AnyDivisor, **options: Unpack[Limits]) -> bool:
    """Whether firing can take `first` to `second`: their difference is Δf for an integer f.

    On a metric graph, f is piecewise linear with integer slopes.

    Args:
        first: A `Divisor` or a `MetricDivisor`.
        second: A divisor on the same graph.

    Cost: A sparse solve for every few digits of the chips.
    Source: Baker and Norine, arXiv:math/0608360.

    >>> D = cc.Divisor(cc.families.cycle(3), [2, 0, 0])
    >>> cc.is_equivalent(D, cc.Divisor(D.graph, [0, 1, 1]))
    True
    """
    return find_equivalence(first, second).answer is not None


@limited()
def equivalence_script(first: Fires[S], second: Fires[S], **options: Unpack[Limits]) -> S | None:
    """A script that takes `first` to `second`, or None if there is none.

    Args:
        first: A `Divisor` or a `MetricDivisor`.
        second: A divisor on the same graph.

    Cost: A sparse solve for every few digits of the chips.
    Source: Baker and Norine, arXiv:math/0608360.

    >>> D = cc.Divisor(cc.families.cycle(3), [2, 0, 0])
    >>> cc.equivalence_script(D, cc.Divisor(D.graph, [0, 1, 1])).values
    (0, -1, -1)
    """
    script: S | None = find_equivalence(first, second).answer
    return script


@limited()
def certify_equivalence(
    first: AnyDivisor, second: AnyDivisor, **options: Unpack[Limits]
) -> Certificate:
    """A script from `first` to `second`, or a proof that their difference is not principal.

    Args:
        first: A `Divisor` or a `MetricDivisor`.
        second: A divisor on the same graph.

    Cost: That of `q_reduce`.
    Source: The manual, under "Certificates".

    >>> D = cc.Divisor(cc.families.cycle(3), [2, 0, 0])
    >>> cc.certify_equivalence(D, D.fire(0)).to_dict()["equivalent"]
    True
    """
    return find_equivalence(first, second).certify()
