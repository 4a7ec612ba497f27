"""An installation needs nothing of the checkout."""

import subprocess
from pathlib import Path

from tests.cli.program import Program


def test_an_installation_can_be_moved_and_uses_its_own_weights(program: Program, tmp_path: Path) -> None:
    subprocess.run(["cmake", "--install", program.path.parent, "--prefix", tmp_path / "first"], check=True)
    prefix = (tmp_path / "first").rename(tmp_path / "second")
    subprocess.run(["desktop-file-validate", prefix / "share/applications/understudy.desktop"], check=True)
    assert (prefix / "share/icons/hicolor/scalable/apps/understudy.svg").is_file()

    program.path = prefix / "bin/understudy"
    words = ["perform", "--prompt", "wave", "--seconds", "1", "-o", "a.bvh"]
    program.run(*words)
    weights = prefix / "share/understudy/planner.weights"
    weights.unlink()
    program.refuses(words, [str(weights)])
