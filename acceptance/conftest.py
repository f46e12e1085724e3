"""Run a command as a user would."""

import os
import subprocess
import sys

import psutil
import pytest

# All that a user's shell is sure to have. The last four are for Windows.
KEPT_VARIABLES = ("PATH", "HOME", "LANG", "TMPDIR", "SYSTEMROOT", "TEMP", "TMP", "USERPROFILE")
# Far beyond the slowest command. Only a hang takes this long.
TIMEOUT = 400


def pytest_addoption(parser):
    parser.addoption("--python", default=sys.executable, help="a Python that has the package")


@pytest.fixture
def python(request, tmp_path):
    """A function that runs Python in `tmp_path`. It returns the output, or the error message."""
    interpreter = request.config.getoption("--python", sys.executable)
    environment = {name: os.environ[name] for name in KEPT_VARIABLES if name in os.environ}
    environment["LANG"] = "C.UTF-8"
    if sys.platform == "win32":  # There a pipe is not UTF-8, as a user's console is.
        environment["PYTHONIOENCODING"] = "utf-8"

    def run(*arguments, exit_code=0):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
        command = [interpreter, *map(str, arguments)]
        with psutil.Popen(command, cwd=tmp_path, env=environment, **pipes) as process:
            try:
                output, errors = process.communicate(timeout=TIMEOUT)
            except BaseException:
                for each in [*process.children(recursive=True), process]:
                    each.kill()
                raise
        assert process.returncode == exit_code, f"{output}\n{errors}"
        return errors if exit_code else output

    return run
