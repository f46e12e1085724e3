"""The tutorial's last step, which is a command and so no part of its notebook."""

import subprocess
import sys

from tools.site.examples import find_examples
from tools.site.notebook import TUTORIAL


def test_its_module_passes_the_three_properties_of_a_step(tmp_path):
    module = tmp_path / "my_method.py"
    example = find_examples(TUTORIAL.read_text(encoding="utf-8"))[-1]
    module.write_text(example.code, encoding="utf-8")
    arguments = ["pytest", "verification/properties", "--implementation", module]
    process = subprocess.run(
        [sys.executable, "-m", *arguments],
        cwd=TUTORIAL.parents[1],
        capture_output=True,
        encoding="utf-8",
    )
    assert "3 passed, 2 skipped" in process.stdout
