"""Install the package with the lowest versions that pyproject.toml allows: `tox -e lowest`."""

import re
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]


def pins() -> list[str]:
    """`name==version` for each lower bound of the package and its tests."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"]
    wanted = " ".join([*project["dependencies"], *extras["test"], *extras["device"]])
    return [f"{name}=={version}" for name, version in re.findall(r"(\S+)>=([\d.]+)", wanted)]


if __name__ == "__main__":
    print(*pins(), flush=True)
    sys.exit(subprocess.call([sys.executable, "-m", "pip", "install", f"{ROOT}[test]", *pins()]))
