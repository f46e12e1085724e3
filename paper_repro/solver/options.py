"""The options that `solve`, `solve_channel` and `mesolve` share: defined once, and checked."""

import inspect
import textwrap
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from os import PathLike
from typing import Annotated, Any, TypedDict, TypeVar, get_args

from qiskit.primitives import BaseSamplerV2
from qiskit.providers import BackendV2
from qiskit.transpiler import PassManager

from .. import inputs
from ..circuits.encode import SYNTHESES
from ..execution import ExactExecutor, Executor, build_executor
from ..progress import Progress, check_progress

REDUCTIONS = ("none", "duplicates", "proportional", "minimal")
METHODS = ("terms", "higher", "reset", "stinespring")

F = TypeVar("F", bound=Callable[..., Any])


class Keywords(TypedDict, total=False):
    """Each shared keyword with its type, its default and its help."""

    threshold: Annotated[float, 0, "Products with a Frobenius norm at or below it are dropped."]
    reduction: Annotated[
        str,
        "minimal",
        '"none", "duplicates", "proportional" or "minimal" (at most n² terms). It changes the '
        "number of circuits, never the exact result.",
    ]
    method: Annotated[
        str,
        "terms",
        '"terms" multiplies each product classically and runs its dilation. "higher" runs a '
        'product\'s factors in sequence; it takes "minimal" as "proportional". "reset" runs all '
        'steps in one circuit. "stinespring" runs all of a time\'s terms in one circuit.',
    ]
    synthesis: Annotated[str, "dilation", '"dilation" for Eq. 3, or "compact" for fewer gates.']
    rescale: Annotated[
        bool | None,
        None,
        "Scale each operator to norm 1 and reweight its counts, which lowers the noise. By "
        'default, on with "compact" or "minimal".',
    ]
    shots: Annotated[
        int | None,
        None,
        "Shots for each circuit. With None, no circuit runs, and the result holds the exact "
        "probabilities.",
    ]
    seed: Annotated[
        int | None, None, "Fixes the shot noise. By default one is drawn, and the result holds it."
    ]
    sampler: Annotated[
        BaseSamplerV2 | None,
        None,
        "A Qiskit SamplerV2, to run transpiled gates and measure each shot. By default the shots "
        "are drawn from Aer's output probabilities.",
    ]
    backend: Annotated[
        BackendV2 | None,
        None,
        "A backend to transpile the sampler's circuits for. By default, the sampler's own.",
    ]
    pass_manager: Annotated[
        PassManager | None, None, "A pass manager to transpile them with instead."
    ]
    folder: Annotated[
        str | PathLike[str] | None,
        None,
        "Keeps a sampler's counts as they arrive. After a failure or an interrupt, the same call "
        "goes on from where it stopped.",
    ]
    progress: Annotated[
        Progress,
        None,
        "Called after each batch with the circuits done and their total. By default a long run "
        "shows a bar on a terminal, and False hides it.",
    ]


_KEYWORDS = {name: get_args(hint) for name, hint in Keywords.__annotations__.items()}


def documented(function: F) -> F:
    """Spell out a function's `**options` in its signature and its help."""
    signature = inspect.signature(function)
    *own, rest = signature.parameters.values()
    lines = []
    for name, (kind, default, text) in _KEYWORDS.items():
        keyword = inspect.Parameter.KEYWORD_ONLY
        own.append(inspect.Parameter(name, keyword, default=default, annotation=kind))
        function.__annotations__[name] = kind
        lines += textwrap.wrap(f"{name}: {text}", 84, subsequent_indent="    ")
    del function.__annotations__[rest.name]
    vars(function)["__signature__"] = signature.replace(parameters=own)
    function.__doc__ = inspect.cleandoc(function.__doc__ or "").replace(
        "**options", "\n    ".join(lines)
    )
    return function


@dataclass(frozen=True)
class Options:
    """The options that a run used, with defaults resolved. `solve` describes them.

    `dt`, `tol`, `order` and `max_step` are None for `solve_channel`, and `tol` is None when
    `dt` was given.
    """

    threshold: float
    reduction: str
    method: str
    synthesis: str
    rescale: bool
    shots: int | None
    seed: int | None
    sampler: BaseSamplerV2 | None
    backend: BackendV2 | None
    pass_manager: PassManager | None
    dt: float | None = None
    tol: float | None = None
    order: int | None = None
    folder: str | PathLike[str] | None = None
    progress: Progress = None
    max_step: float | None = None
    executor: Executor = field(default=ExactExecutor(), repr=False, compare=False)

    @property
    def squares(self) -> bool:
        """Whether the terms are a minimal set throughout, which many steps reach by squaring."""
        multiplied = self.method in ("terms", "stinespring")
        return multiplied and self.reduction == "minimal" and not self.threshold

    @property
    def forms_terms(self) -> bool:
        """Whether the run needs the terms: for its circuits, or to apply the threshold."""
        return self.method != "reset" and bool(self.shots or self.threshold)


def checked_options(keywords: Mapping[str, Any]) -> Options:
    """Check the shared keywords, alone and together, and resolve their defaults."""
    for name in keywords.keys() - _KEYWORDS:
        raise TypeError(f"got an unexpected keyword argument {name!r}")
    given = {name: keywords.get(name, default) for name, (_, default, _) in _KEYWORDS.items()}
    _resolve_route(given)
    check_progress(given["progress"])
    names = ("shots", "seed", "sampler", "backend", "pass_manager", "folder")
    executor = build_executor(**{name: given[name] for name in names})
    given.update(shots=executor.shots, seed=executor.seed, executor=executor)
    return Options(**given)


def _resolve_route(given: dict[str, Any]) -> None:
    """The options that decide which circuits there are."""
    threshold = given["threshold"] = inputs.number("threshold", given["threshold"], zero=True)
    for name, allowed in (("reduction", REDUCTIONS), ("method", METHODS), ("synthesis", SYNTHESES)):
        inputs.choice(name, given[name], allowed)
    if (given["method"], given["reduction"]) == ("higher", "minimal"):
        given["reduction"] = "proportional"  # The furthest that leaves every term a product.
    if given["rescale"] is None:  # Neither of these is the paper's route.
        given["rescale"] = given["synthesis"] == "compact" or given["reduction"] == "minimal"
    if not isinstance(given["rescale"], bool):
        raise TypeError(f"rescale must be True, False or None; got {inputs.show(given['rescale'])}")
    if given["method"] == "reset" and threshold:
        raise ValueError(
            f"threshold must be 0 with method='reset', which forms no products; got {threshold:g}"
        )


def with_steps(options: Options, dt: object, tol: object, order: Any, max_step: object) -> Options:
    """Add the options that only a Lindblad equation has."""
    inputs.choice("order", order, (1, 2))
    accuracy = inputs.number("tol", tol)
    return replace(
        options,
        dt=None if dt is None else inputs.number("dt", dt),
        tol=accuracy if dt is None else None,
        order=order,
        max_step=None if max_step is None else inputs.number("max_step", max_step),
    )
