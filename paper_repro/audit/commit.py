"""The commit of the code that is running."""

import subprocess
from pathlib import Path

PACKAGE = Path(__file__).parents[1]


def commit(package: Path = PACKAGE) -> str:
    """The commit of the clone around the package, or else of the one around the current folder.

    An installed package may be older than that clone, so its own files are compared with it.
    """
    for folder in (package, Path.cwd()):
        try:
            asked = ("--absolute-git-dir", "HEAD", f"HEAD:{package.name}")
            repository, head, _ = _git(folder, "rev-parse", *asked)
            clone = (f"--git-dir={repository}", "--work-tree=.")
            changes = _git(package.parent, *clone, "status", "--porcelain", "-uno", package.name)
        except (OSError, subprocess.CalledProcessError):
            continue
        return f"{head}, with changes to the package" if changes else head
    return "unknown: this did not run in a git clone of the project"


def _git(folder: Path, *arguments: str) -> list[str]:
    command = ["git", "--no-optional-locks", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, check=True)
    return done.stdout.decode(errors="surrogateescape").splitlines()
