"""Regenerate the paper's figures, their data and its term count, from circuits on Qiskit Aer."""

import argparse
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from ..command import DRIFT, Parser, folder, guarded, progress_bar
from ..experiments import DEFAULT, NAMES, compute, device_simulation
from ..experiments.study import Settings, Study
from ..experiments.tables import Table
from ..files import staged
from ..paper import fmo
from . import manifest, second_core
from .catalogue import module, render


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit code."""
    return guarded(lambda: _run(_parser().parse_args(argv)))


def _parser() -> Parser:
    default = Settings()
    parser = Parser(prog="python -m paper_repro.figures", description=__doc__)
    add = parser.add_argument
    add("--out", type=folder, default=Path("figures"), metavar="DIR", help="default: figures")
    add(
        "--only",
        nargs="+",
        action="extend",
        metavar="NAME",
        help=f"these figures alone, by name or by its start (fig2): {', '.join(NAMES)}",
    )
    add("--reading", choices=fmo.READINGS, help=f"of the FMO model; default: {default.reading}")
    add("--shots", type=int, help=f"for each circuit; default: {default.shots}")
    add("--seed", type=int, help=f"of the shot noise; default: {default.seed}")
    add("--dt", type=float, help=f"the step in atomic units; default: {default.dt:g}")
    add("--threshold", type=float, help=f"on a product's norm; default: {default.threshold:g}")
    add(
        "--literal",
        action="store_true",
        default=None,
        help="transpile to gates and let Aer measure every shot; takes minutes",
    )
    add(
        "--check",
        action="store_true",
        help="regenerate with the stored settings, compare with the stored data, write "
        "nothing, and exit 1 on drift",
    )
    return parser


def _run(arguments: argparse.Namespace) -> int:
    given = {field.name: getattr(arguments, field.name) for field in fields(Settings)}
    given = {name: value for name, value in given.items() if value is not None}
    settings = Settings(**given)
    names = None if arguments.only is None else _named(arguments.only)
    if arguments.check:
        return _check(arguments.out, names, given)
    _write(arguments.out, names or list(DEFAULT), settings)
    return 0


def _named(requests: list[str]) -> list[str]:
    chosen = set()
    for request in ",".join(requests).split(","):
        matches = [name for name in NAMES if name.lower().startswith(request.strip().lower())]
        if len(matches) != 1:
            raise ValueError(f"--only must name one of {', '.join(NAMES)}; got {request!r}")
        chosen.update(matches)
    return [name for name in NAMES if name in chosen]


def _computed(wanted: Mapping[str, Settings]) -> Iterator[tuple[str, Study, list[Table]]]:
    """Refuse at once what cannot run. Then compute one figure after another, with a bar."""
    studies = {settings: Study(settings) for settings in wanted.values()}
    for study in studies.values():
        study.exact  # noqa: B018 (a step or term count past the limits raises here)
    if "device_simulation" in wanted:
        device_simulation.snapshot()

    def figures() -> Iterator[tuple[str, Study, list[Table]]]:
        with progress_bar(len(wanted)) as bar:
            for name, settings in wanted.items():

                def report(detail: str, name: str = name) -> None:
                    bar.set_description_str(f"{name} {detail}", refresh=False)
                    bar.update(0)

                study = studies[settings]
                study.report = report
                report("")
                yield name, study, compute(name, study)
                bar.update()

    return figures()


def _write(out: Path, names: list[str], settings: Settings) -> None:
    entries = manifest.read(out) if (out / manifest.NAME).exists() else {}
    share = second_core.share_of(names)
    figures = _computed({name: settings for name in names if name not in share})
    lines = []
    with staged(out) as stage, second_core.making(share, settings, stage) as finish:
        for name, study, tables in figures:
            images = {kind: stage / f"{name}.{kind}" for kind in ("png", "pdf")}
            render(name, study, tables, **images)
            for table in tables:
                table.write(stage)
            files = [image.name for image in images.values()] + [f"{t.name}.csv" for t in tables]
            entries[name] = {**manifest.describe(settings), "files": files}
            lines.append(f"{name:18}" + module(name).summary(tables).replace("\n", "\n" + 18 * " "))
        more_entries, more_lines = finish()
        manifest.write(stage, settings, entries | more_entries)
    print(*lines, *more_lines, sep="\n")
    print(f"Wrote {len(names)} of the figures to {out} (reading: {settings.reading}).")


def _check(out: Path, names: list[str] | None, given: dict[str, Any]) -> int:
    entries = manifest.read(out)
    names = names or [name for name in DEFAULT if name in entries]
    if not names:
        raise ValueError(f"{out / manifest.NAME} must list a default figure, or give --only")
    wanted = {n: replace(manifest.stored_settings(out, entries, n), **given) for n in names}
    drift = [line for *_, tables in _computed(wanted) for t in tables for line in t.drift(out)]
    for line in drift:
        print("drift:", line)
    print(f"{'Drift' if drift else 'No drift'} in {out}. Checked: {', '.join(names)}.")
    return DRIFT if drift else 0
