"""Runs the installed program beside Blender."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Generator
from pathlib import Path

STEP_FAILED = 1  # An exit status with which every output is written.


class Refusal(Exception):
    """Why nothing was done, in words for the user."""


class Program:
    """The program, and a temporary folder in which it runs."""

    def __init__(self, chosen: str) -> None:
        path = shutil.which(chosen or "understudy")
        if path is None:
            wanted = f"{chosen} is no program" if chosen else "The program understudy is not on the PATH"
            raise Refusal(f"{wanted}; give its place in the add-on's preferences")
        self._path = os.path.abspath(path)
        self._scratch = tempfile.TemporaryDirectory(prefix="understudy-")
        self._process: subprocess.Popen[bytes] | None = None
        self.folder = Path(self._scratch.name)

    def run(self, *words: str) -> Generator[None, None, str]:
        """Yields until the program has ended, and returns what it printed."""
        # Files, as a pipe that nobody reads would fill and stop it.
        printed, logged = self.folder / "printed", self.folder / "logged"
        with printed.open("wb") as output, logged.open("wb") as errors:
            try:
                self._process = subprocess.Popen(
                    [self._path, *words], cwd=self.folder, stdin=subprocess.DEVNULL, stdout=output, stderr=errors
                )
            except OSError as error:
                raise Refusal(f"{self._path} could not be started: {error.strerror}") from error
        while (status := self._process.poll()) is None:
            yield
        if status not in (0, STEP_FAILED):
            lines = logged.read_text("utf-8", "replace").splitlines() or [f"{self._path} ended with status {status}"]
            raise Refusal(lines[-1].removeprefix("understudy: error: "))
        return printed.read_text("utf-8", "replace")

    def close(self) -> None:
        if self._process:
            self._process.kill()
            self._process.wait()
        self._scratch.cleanup()
