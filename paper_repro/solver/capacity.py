"""Refuse a run that is past the limits on steps and circuit size, before it starts."""

from ..algorithm.beyond.minimal import minimal
from ..circuits.encode import sequence_qubits
from ..circuits.gates import system_qubits
from ..circuits.reset import step_qubits
from ..display import counted
from .advice import fewer_steps, use
from .options import Options
from .plan import Plan

# Rounding adds about 1e-15 a step, however the steps are combined.
MAX_SQUARED_STEPS = 10**12
MAX_SINGLE_STEPS = 10_000
# Entries of the dense gates in one circuit: 512 MiB.
MAX_GATE_ENTRIES = 2**25
MAX_QUBITS = {"terms": 16, "higher": 16, "reset": 10, "stinespring": 10}
# Up to here even n² terms fit: 3 qubits for the system, 6 to number them, 1 for an observable.
ANY_STINESPRING_DIMENSION = 8
# Decomposing a dense unitary gives 4^qubits gates.
MAX_DECOMPOSED_QUBITS = 8


def require_countable(steps: float, options: Options) -> None:
    """Refuse more steps than rounding allows."""
    if steps > MAX_SQUARED_STEPS:
        raise ValueError(
            f"the number of steps must be at most {MAX_SQUARED_STEPS:.0e}; got {steps:.3g}. "
            + use(fewer_steps(options))
        )


def require_single_steps(plan: Plan) -> None:
    """Refuse too many steps for products, or circuits, that grow by one step at a time."""
    if not plan.options.squares and plan.most_steps > MAX_SINGLE_STEPS:
        default = "the default method, reduction and threshold"
        raise ValueError(
            f"the number of steps must be at most {MAX_SINGLE_STEPS} when they are taken one by "
            f"one; got {plan.most_steps}. {use([*fewer_steps(plan.options), default])}"
        )


def require_capacity(plan: Plan, *, decomposed: bool = False, terms: int = 1) -> None:
    """Check the steps and the largest circuit, as far as the run needs them.

    Args:
        decomposed: Whether all circuits will be decomposed into gates, as for an export.
        terms: The most terms at one time, once that is known.
    """
    options, n = plan.options, plan.dimension
    circuits = decomposed or options.shots is not None
    if circuits or options.threshold:
        require_single_steps(plan)
    if not circuits:
        return
    method, synthesis = options.method, options.synthesis
    factors = plan.most_steps + bool(plan.observables) if method in ("higher", "reset") else 1
    if method == "reset":
        own = [i for group in plan.groups for stop in group.stops for i in stop.own]
        # The ancillas number the operators, so the step with the most is taken for the widest.
        step = max([plan.step, *(plan.table.own[index] for index in own)], key=len)
        qubits = gate_qubits = step_qubits(
            minimal(step) if options.reduction == "minimal" else step
        )
    elif method == "stinespring":
        lossy = bool(plan.observables or options.threshold)
        qubits = gate_qubits = system_qubits(n) + lossy + (max(terms, 1) - 1).bit_length()
    else:
        qubits = sequence_qubits(n, factors, synthesis)
        gate_qubits = sequence_qubits(n, 1 if synthesis == "compact" else factors, synthesis)
    other = ["method='terms'"] * (method != "terms")
    if qubits > MAX_QUBITS[method] or factors * 4**gate_qubits > MAX_GATE_ENTRIES:
        shorter = fewer_steps(options) if factors > 2 else []
        raise ValueError(
            f"method={method!r} is limited to {MAX_QUBITS[method]} qubits and {MAX_GATE_ENTRIES} "
            f"gate entries a circuit; this run takes {counted(factors, 'gate')} on {qubits} "
            f"qubits. {use(other + shorter)}"
        )
    if gate_qubits <= MAX_DECOMPOSED_QUBITS:
        return
    causes = ["synthesis='dilation'"] * (synthesis == "compact")
    if options.executor.decomposes(keep_unitaries=method == "stinespring"):
        causes.append("no sampler")
    if decomposed or causes:
        whole = [] if decomposed else [" and ".join(causes)]
        raise ValueError(
            f"decomposition into gates is limited to {MAX_DECOMPOSED_QUBITS} qubits; this run "
            f"has gates on {gate_qubits}. {use([*whole, *other, 'a smaller model'])}"
        )
