"""Make some of the figures on a second core, by running the command again in another process."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path

from ..experiments.study import Settings
from . import manifest

# About half the work, and it shares no run with the other figures.
SHARE = ("sensitivity", "seven_sites", "gate_noise")

Outcome = tuple[manifest.Entries, list[str]]


def share_of(names: list[str]) -> list[str]:
    """The figures to hand over: none, unless both processes would have work and a core."""
    share = [name for name in names if name in SHARE]
    return share if len(share) < len(names) and (os.cpu_count() or 1) > 1 else []


@contextmanager
def making(names: list[str], settings: Settings, stage: Path) -> Iterator[Callable[[], Outcome]]:
    """Start on these figures. Yield a function that waits for them, and moves them to `stage`.

    It returns their manifest entries and summaries. Leaving the block stops the process.
    """
    if not names:
        yield lambda: ({}, [])
        return
    values = asdict(settings)
    options = ["--literal"] if values.pop("literal") else []
    options += [f"--{name}={value}" for name, value in values.items()]
    with tempfile.TemporaryDirectory(dir=stage) as out:
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", __package__, f"--out={out}", *options, "--only", *names],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            env={
                **os.environ,
                "PYTHONPATH": os.pathsep.join(sys.path),
                "PYTHONIOENCODING": "utf-8",
            },
        )

        def finish() -> Outcome:
            output, errors = process.communicate()
            if process.returncode:
                _, said, cause = errors.rpartition("error:")
                cause = cause if said else f"exit code {process.returncode}"
                raise RuntimeError(f"could not make {', '.join(names)}: {cause}")
            entries = manifest.read(Path(out))
            for file in (file for entry in entries.values() for file in entry["files"]):
                Path(out, file).replace(stage / file)
            return entries, output.splitlines()[:-1]  # The last line names the scratch folder.

        with process:
            try:
                yield finish
            finally:
                process.kill()
