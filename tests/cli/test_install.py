"""An installation needs nothing of the checkout."""

import re
import subprocess
from pathlib import Path

import pytest

from tests.cli.program import ASSETS, Program


@pytest.fixture
def prefix(program: Program, tmp_path: Path) -> Path:
    subprocess.run(["cmake", "--install", program.path.parent, "--prefix", tmp_path / "first"], check=True)
    return (tmp_path / "first").rename(tmp_path / "second place")


def test_an_installation_can_be_moved_and_uses_its_own_weights(program: Program, prefix: Path) -> None:
    subprocess.run(["desktop-file-validate", prefix / "share/applications/understudy.desktop"], check=True)
    assert (prefix / "share/icons/hicolor/scalable/apps/understudy.svg").is_file()
    assert "all-MiniLM-L6-v2" in (prefix / "share/doc/understudy/NOTICES.md").read_text()

    program.path = prefix / "bin/understudy"
    words = ["perform", "--prompt", "wave", "--seconds", "1", "-o", "a.bvh"]
    program.run(*words)
    weights = prefix / "share/understudy/planner.weights"
    weights.unlink()
    program.refuses(words, [str(weights)])


def test_the_manuals_example_builds_against_the_installed_library(prefix: Path, tmp_path: Path) -> None:
    page = (ASSETS.parent / "docs/architecture.md").read_text()
    source = tmp_path / "example"
    source.mkdir()
    for language, name in (("cpp", "main.cpp"), ("cmake", "CMakeLists.txt")):
        (source / name).write_text(re.findall(f"```{language}\n(.*?)```", page, re.DOTALL)[0])
    build = source / "build"
    subprocess.run(["cmake", "-S", source, "-B", build, "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}"], check=True)
    subprocess.run(["cmake", "--build", build], check=True)

    printed = subprocess.run([build / "zombie"], check=True, capture_output=True, text=True).stdout
    assert 0.5 < float(printed.split()[-2]) < 10
    (prefix / "share/understudy/tracker.weights").unlink()
    assert str(prefix) in subprocess.run([build / "zombie"], capture_output=True, text=True).stderr
