"""The keywords that many public functions share. Each is declared and described once."""

import re
from collections.abc import Callable
from functools import wraps
from inspect import Parameter, getdoc, signature
from typing import Annotated, Any, TypedDict, TypeVar, cast, get_args

from cocycle.runtime.arguments import require_keywords
from cocycle.runtime.clock import Clock, ProgressOption

Function = TypeVar("Function", bound=Callable[..., Any])


class Limits(TypedDict, total=False):
    """An option is annotated with its default and its description."""

    time_limit: Annotated[float | None, None, "Seconds, after which it raises a `TimeLimitError`."]
    progress: Annotated[
        ProgressOption, None, "True for a line on the terminal, or a function that gets `Progress`."
    ]


class Threaded(Limits, total=False):
    threads: Annotated[int | None, None, "By default, one for each core."]


def with_options(function: Function, quantity: str | None = None) -> Function:
    """For `**options: Unpack[...]`. Signature and docstring list them; others are refused."""
    own = signature(function)
    *parameters, last = own.parameters.values()
    declared = get_args(last.annotation)[0].__annotations__
    options = {name: get_args(annotation) for name, annotation in declared.items()}
    known = options.keys() | {parameter.name for parameter in parameters}

    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        require_keywords(function.__name__, keywords, known)
        if quantity is None:
            return function(*arguments, **keywords)
        with Clock(quantity, keywords.get("time_limit"), keywords.get("progress")):
            return function(*arguments, **keywords)

    parameters += (
        Parameter(name, Parameter.KEYWORD_ONLY, default=default, annotation=kind)
        for name, (kind, default, _) in options.items()
    )
    lines = "".join(f"    {name}: {text}\n" for name, (_, _, text) in options.items())
    call.__doc__ = re.sub(r"Args:\n(?:.+\n)*", lambda x: x[0] + lines, getdoc(function) or "")
    vars(call)["__signature__"] = own.replace(parameters=parameters)
    return cast(Function, call)


def limited(quantity: str = "the answer") -> Callable[[Function], Function]:
    """As `with_options`, and the call runs under a `Clock` for this quantity."""
    return lambda function: with_options(function, quantity)
