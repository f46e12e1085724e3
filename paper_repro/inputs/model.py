"""Read H and c_ops as the operators of a Lindblad equation, constant or not."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from numbers import Number
from typing import Any

import numpy as np

from ..algorithm.arrays import Complex, Real, dagger, frobenius
from ..algorithm.beyond.generator import lindblad_form
from . import kinds
from .space import Space
from .values import SILENT, numeric, show, tolerate, warn

# Entries of superoperators that are sampled at once.
_ENTRIES = 2**21


@dataclass(eq=False)
class _Sum:
    """The operator parts, or the superoperator parts, of one argument."""

    fixed: list[Complex] = field(default_factory=list)
    moving: list[Callable[[Real], Complex]] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.fixed or self.moving)

    def __call__(self, times: Real, side: int) -> Complex:
        total = np.zeros((len(times), side, side), complex)
        for part in (*self.fixed, *(part(times) for part in self.moving)):
            total += part
        return total


@dataclass(eq=False)
class Model:
    """A Lindblad equation from the time `start` to the time `end`.

    Attributes:
        grid: The times at which its coefficients were sampled.
    """

    dimension: int
    start: float
    end: float
    grid: Real
    hamiltonian: _Sum
    jumps: list[_Sum]
    liouvillian: _Sum
    # For each time that was sampled: the time, ‖H − H†‖, and the Liouvillian's unphysical rate.
    _seen: list[Real] | None = field(default_factory=list)

    @property
    def constant(self) -> bool:
        """Whether the operators are the same throughout."""
        parts = self.hamiltonian, self.liouvillian, *self.jumps
        return self.start == self.end or not any(part.moving for part in parts)

    def sample(self, times: Real) -> tuple[Complex, Complex]:
        """At each time, the Hermitian part of H and the jump operators."""
        n = self.dimension
        hamiltonians, jumps = self.hamiltonian(times, n), np.zeros((len(times), 0, n, n), complex)
        if self.jumps:
            jumps = np.stack([jump(times, n) for jump in self.jumps], axis=1)
        rest = np.zeros(len(times))
        if self.liouvillian:
            coherent, more, rest = self._from_liouvillian(times)
            hamiltonians, jumps = hamiltonians + coherent, np.concatenate([jumps, more], axis=1)
        if self._seen is not None:
            asymmetry = hamiltonians - dagger(hamiltonians)
            loss = frobenius(asymmetry)  # An upper bound, which will do where it is harmless.
            large = loss * (self.end - self.start) > SILENT / 10
            loss[large] = np.linalg.norm(asymmetry[large], 2, axis=(1, 2))
            self._seen.append(np.array([times, loss, rest]))
        return (hamiltonians + dagger(hamiltonians)) / 2, jumps

    def judge(self) -> None:
        """Hold what `sample` has left out so far to the rule for defects, by its whole effect."""
        seen, self._seen = np.hstack(self._seen or []), None
        times, *rates = seen[:, np.argsort(seen[0])]
        shares = np.diff([self.start, *(times[1:] + times[:-1]) / 2, self.end])
        loss, rest = np.dot(rates, shares)
        tolerate(
            loss,
            f"H must be Hermitian, with any loss or gain written as c_ops; ‖H − H†‖ is up to "
            f"{rates[0].max():.3g}, which has an effect of {loss:.3g} over this run",
        )
        tolerate(
            rest,
            "the Liouvillian in H and c_ops must be of Lindblad form, which has no negative rate "
            f"and keeps the trace; what is left over has an effect of {rest:.3g} over this run",
        )

    def _from_liouvillian(self, times: Real) -> tuple[Complex, Complex, Real]:
        side = self.dimension**2
        if len(times) > 1 and not self.liouvillian.moving:
            coherent, jumps, rest = self._from_liouvillian(times[:1])
            return coherent, jumps.repeat(len(times), 0), rest.repeat(len(times))
        batch = max(_ENTRIES // side**2, 1)
        batches = np.split(times, range(batch, len(times), batch))
        found = [lindblad_form(self.liouvillian(some, side)) for some in batches]
        hamiltonians, sets, rests = zip(*found, strict=True)
        most = max(each.shape[1] for each in sets)
        padded = [np.pad(j, [(0, 0), (0, most - j.shape[1]), (0, 0), (0, 0)]) for j in sets]
        return np.concatenate(hamiltonians), np.concatenate(padded), np.concatenate(rests)


def read_model(
    space: Space,
    H: object,
    c_ops: object,
    tlist: Real,
    args: object,
    *,
    start: float = 0,
    liouvillians: bool = False,
) -> Model:
    """The model from `start` to the last time. Superoperators are refused unless allowed."""
    if args is not None and not isinstance(args, dict):
        raise TypeError(f"args must be a dict; got {show(args)}")
    grids, liouvillian = [np.empty(0)], _Sum()
    read = _Reader(space, liouvillians)

    def summed(name: str, value: object) -> _Sum:
        total = _Sum()
        for label, term in _terms(name, value):
            if isinstance(term, _Pair) and isinstance(term[1], Number):
                scale = numeric(f"the coefficient of {label}", term[1], complex)
                target = liouvillian if kinds.is_channel(term[0]) else total
                target.fixed.append(scale * read(label, term[0]))
            elif isinstance(term, _Pair) or kinds.is_function(term):
                from .evolving import Evolving

                part = Evolving(label, term, read, tlist, args)
                if isinstance(term, _Pair) and np.ndim(term[1]) and tlist[0] > start:
                    warn(
                        f"the coefficient of {label} is sampled from t={tlist[0]:g} on, but the "
                        f"state is given at t={start:g}. Its first value is held until then"
                    )
                target = liouvillian if part.issuper else total
                if part.constant:
                    target.fixed.append(part(tlist[:1])[0])
                else:
                    target.moving.append(part)
                    grids.append(part.grid)
            else:
                (liouvillian if kinds.is_channel(term) else total).fixed.append(read(label, term))
        return total

    hamiltonian = summed("H", H)
    sums = [summed(f"c_ops[{i}]", jump) for i, jump in enumerate(kinds.listed("c_ops", c_ops))]
    jumps, grid = [jump for jump in sums if jump], np.concatenate(grids)
    return Model(space.dimension, start, float(tlist.max()), grid, hamiltonian, jumps, liouvillian)


@dataclass(frozen=True)
class _Reader:
    space: Space
    liouvillians: bool

    def __call__(self, name: str, value: Any) -> Complex:
        if getattr(value, "superrep", None) != "super" or not value.issuper:
            return self.space.operator(name, value)
        if not self.liouvillians:
            raise TypeError(
                f"{name} must be an operator; got a superoperator. paper_repro.mesolve takes a "
                "Liouvillian or a dissipator, and solve_channel takes a channel"
            )
        return self.space.superoperator(name, value)


class _Pair(tuple[Any, Any]):
    """An operator and its coefficient."""


def _terms(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """The summands of an operator in QuTiP's list form, each with its place."""
    if not isinstance(value, list | tuple) or kinds.depth(value) <= 2:
        yield name, value
    elif len(value) == 2 and _is_matrix(value[0]) and _is_coefficient(value[1]):
        yield name, _Pair(value)
    else:
        for index, item in enumerate(value):
            yield from _terms(f"{name}[{index}]", item)


def _is_matrix(value: object) -> bool:
    return kinds.depth(value) == 2 and not kinds.is_function(value)


def _is_coefficient(value: object) -> bool:
    return not kinds.is_qutip(value) if kinds.is_function(value) else kinds.depth(value) < 2
