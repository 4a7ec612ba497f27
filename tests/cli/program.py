"""Runs the built program."""

import os
import subprocess
from pathlib import Path

ASSETS = Path(__file__).resolve().parents[2] / "assets"
FAULTS = Path(__file__).resolve().parents[1] / "io/faults"


class Program:
    """The program that $UNDERSTUDY_PROGRAM names, run in one folder and with no display."""

    def __init__(self, folder: Path) -> None:
        self.path = Path(os.environ["UNDERSTUDY_PROGRAM"]).resolve()
        self.folder = folder
        self.launcher: list[str] = []
        self.environment = {key: value for key, value in os.environ.items() if not key.endswith("DISPLAY")}

    def run(self, *words: str, status: int = 0) -> subprocess.CompletedProcess[str]:
        command = [*self.launcher, str(self.path), *words]
        result = subprocess.run(command, cwd=self.folder, env=self.environment, capture_output=True, text=True)
        assert result.returncode == status, result.stderr
        return result

    def refuses(self, words: list[str], told: list[str]) -> None:
        """Asserts status 2, one line that holds all of `told`, and a folder that is as it was."""
        before = self._files()
        result = self.run(*words, status=2)
        assert len(result.stderr.splitlines()) == 1 and not result.stdout, result.stderr
        assert all(part in result.stderr for part in told), result.stderr
        assert self._files() == before

    def _files(self) -> dict[Path, bytes]:
        return {path: path.read_bytes() for path in self.folder.iterdir() if path.is_file()}
