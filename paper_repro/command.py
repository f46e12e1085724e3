"""What the two commands share: one-line errors, exit codes and a progress bar."""

import argparse
import codecs
import io
import signal
import sys
import unicodedata
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

from tqdm import tqdm

DRIFT, BAD_INPUT, INTERRUPTED = 1, 2, 130

_SPELLINGS = {
    "→": "->", "−": "-", "–": "-", "×": "x", "·": "*", "≤": "<=", "≥": ">=", "±": "+-", "‖": "||",
    "†": "^dag", "√": "sqrt", "⟨": "<", "⟩": ">", "“": '"', "”": '"', "’": "'", "²": "^2",
    "³": "^3", "⁻": "^-", "½": "1/2", "Σ": "sum ", "δ": "d", "ħ": "hbar", "Ã": "A~",
}  # fmt: skip


class Parser(argparse.ArgumentParser):
    """An argument parser that reports a mistake in one line."""

    def error(self, message: str) -> NoReturn:
        raise ValueError(message)


def folder(argument: str) -> Path:
    """The type of `--out`: a folder, or a path that can become one."""
    path = Path(argument)
    if path.exists() and not path.is_dir():
        raise argparse.ArgumentTypeError(f"must be a folder; got the file {argument}")
    return path


def guarded(action: Callable[[], int]) -> int:
    """Run a command. A failure prints one line, and becomes an exit code."""
    codecs.register_error("paper_repro.spell", _spell_unencodable)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="paper_repro.spell")  # Not every console can show ρ or →.
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        return action()
    except (ValueError, TypeError, OSError, RuntimeError) as error:
        print("error:", *str(error).split(), file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("interrupted; earlier outputs are whole", file=sys.stderr)
        return INTERRUPTED
    finally:
        signal.signal(signal.SIGTERM, previous)


def _spell_unencodable(error: UnicodeError) -> tuple[str, int]:
    """A codec's error handler, which writes what the console lacks in ASCII."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_spell, error.object[error.start : error.end])), error.end


def _spell(character: str) -> str:
    """Such as "->" for →, "rho" for ρ and "0" for ₀. Anything else gets its escape sequence."""
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    name = unicodedata.name(character, "")
    if name.startswith("GREEK SMALL LETTER"):
        return name.split()[3].lower()
    return unicodedata.normalize("NFKC", character).encode("ascii", "backslashreplace").decode()


def progress_bar(total: int) -> "tqdm[NoReturn]":
    """A bar on standard error that redraws seldom when that is a log file."""
    return tqdm(
        total=total,
        leave=False,
        miniters=0,
        ascii=not (sys.stderr.encoding or "").lower().startswith("utf"),
        mininterval=0.1 if sys.stderr.isatty() else 5,
        bar_format="{percentage:3.0f}% |{bar:24}| {elapsed} {desc}",
    )
