"""The wheel, in a new environment that knows nothing of the checkout.

Its module is the test build's, which saves compiling the library a second time.
"""

import functools
import http.server
import os
import re
import shutil
import subprocess
import sys
import threading
from collections.abc import Iterator
from pathlib import Path

import pybind11
import pytest

from tests.cli.program import ASSETS, Program

ROOT = ASSETS.parent
TEXT_MODEL = Path(os.environ.get("UNDERSTUDY_TEXT_MODEL") or ASSETS / "text-model")


@pytest.fixture(scope="module")
def python(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("wheel")
    source, package = folder / "source", "app/python/understudy"
    shutil.copytree(ROOT / package, source / package)
    for name in ("pyproject.toml", "CMakeLists.txt"):
        shutil.copy(ROOT / name, source)
    build = Program(folder).path.parent
    subprocess.run(["cmake", "--install", build, "--component=python", "--prefix", source / "app/python"], check=True)
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    prebuilt = ["--config-settings=wheel.cmake=false", "--config-settings=wheel.platlib=true"]
    subprocess.run([*pip, "wheel", "--no-build-isolation", "--no-deps", *prebuilt, "-w", folder, source], check=True)
    shutil.rmtree(source)
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder / "new é"], check=True)
    python = folder / "new é/bin/python"
    apart = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    subprocess.run([*pip, "--python", python, "install", "--no-compile", *folder.glob("*.whl")], check=True, env=apart)
    return python


class Hub(http.server.SimpleHTTPRequestHandler):
    """Serves the text model's files by their names. The first answers are damaged, as many as `faults` says."""

    faults = 0
    asked: list[str] = []

    def translate_path(self, path: str) -> str:
        Hub.asked.append(path)
        return __file__ if len(Hub.asked) <= Hub.faults else str(TEXT_MODEL / Path(path).name)

    def log_message(self, format: str, *args: object) -> None:
        pass


@pytest.fixture
def hub() -> Iterator[str]:
    Hub.asked = []
    with http.server.HTTPServer(("127.0.0.1", 0), Hub) as server:
        threading.Thread(target=functools.partial(server.serve_forever, 0.01)).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def run(python: Path, folder: Path, hub: str, code: str) -> subprocess.CompletedProcess[str]:
    environment = {"HOME": str(folder), "HF_ENDPOINT": hub, "LANG": "C.UTF-8"}
    return subprocess.run([python, "-c", code], cwd=folder, env=environment, capture_output=True, text=True)


def test_it_fetches_the_text_model_once_and_runs_the_manuals_examples(python: Path, tmp_path: Path, hub: str) -> None:
    Hub.faults = 1
    examples = re.findall("```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    first = run(python, tmp_path, hub, "\n".join(examples))
    assert first.returncode == 0 and "Notice" not in first.stderr, first.stderr
    assert (tmp_path / "zombie.glb").read_bytes().startswith(b"glTF")
    assert [Path(path).name for path in Hub.asked] == ["vocab.txt", "vocab.txt", "model.safetensors"]
    revision = re.findall(r"revision=(\w+)", (ROOT / "packaging/fetch-text-model").read_text())[0]
    assert Hub.asked[0] == f"/sentence-transformers/all-MiniLM-L6-v2/resolve/{revision}/vocab.txt"

    code = """import understudy
print(understudy.perform("walk forward", seconds=3).positions[-1, 0, 2], understudy.ASSETS, sep="\\n")
print(open("/proc/self/maps").read())"""
    second = run(python, tmp_path, hub, code)
    distance, assets, *mapped = second.stdout.splitlines()
    assert 1.5 < float(distance) < 5 and second.stderr == "" and len(Hub.asked) == 3
    assert Path(assets).is_relative_to(python.parents[1])
    assert not [line for line in mapped if "libQt" in line or f"{ROOT}/assets" in line]
    assert all((Path(assets).parent / name).is_file() for name in ("py.typed", "_native.pyi", "NOTICES.md"))


def test_a_text_model_that_never_comes_whole_is_an_error_and_is_not_kept(
    python: Path, tmp_path: Path, hub: str
) -> None:
    Hub.faults = 100
    result = run(python, tmp_path, hub, "import understudy as u; u._text_model.PAUSES = (0, 0.01); u.perform('wave')")
    assert "InputError" in result.stderr and "checksum" in result.stderr and "UNDERSTUDY_TEXT_MODEL" in result.stderr
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


def test_pip_configures_a_build_that_needs_no_qt_and_no_opengl(tmp_path: Path) -> None:
    absent = [f"CMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("Qt6", "OpenGL", "GTest")]
    found = f"pybind11_DIR={pybind11.get_cmake_dir()}"
    settings = [f"cmake.define.{each}" for each in (*absent, found)] + ["build.tool-args=-n", f"build-dir={tmp_path}/b"]
    # Ninja only lists what it would do, and there is then nothing to install.
    settings += ["install.components=none", "cmake.define.CMAKE_SUPPRESS_REGENERATION=ON"]
    pip = [sys.executable, "-m", "pip", "wheel", "-v", "--no-build-isolation", "--no-deps", "-w", tmp_path, ROOT]
    result = subprocess.run([*pip, *(f"--config-settings={each}" for each in settings)], capture_output=True, text=True)
    assert result.returncode == 0 and "Linking CXX shared module" in result.stdout + result.stderr, result.stderr
