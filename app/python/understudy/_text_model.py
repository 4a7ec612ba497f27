"""Finds the text model, and downloads it the first time."""

import hashlib
import http.client
import os
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

from understudy._native import InputError

# packaging/fetch-text-model has the same revision and checksums.
REPOSITORY = "sentence-transformers/all-MiniLM-L6-v2"
REVISION = "1110a243fdf4706b3f48f1d95db1a4f5529b4d41"
CHECKSUMS = {
    "vocab.txt": "07eced375cec144d27c900241f3e339478dec958f92fddbc551f295c992038a3",
    "model.safetensors": "53aa51172d142c89d9012cce15ae4d6cc0ca6895895114379cacb4fab128d9db",
}
PAUSES = (0, 0.5, 2, 4)  # Seconds before each try.
TIMEOUT = 60  # Seconds of silence.


def provide(assets: Path) -> None:
    """Sees to it that the library, which looks at $UNDERSTUDY_TEXT_MODEL and then in `assets`, finds a model."""
    if os.environ.get("UNDERSTUDY_TEXT_MODEL") or all((assets / "text-model" / name).is_file() for name in CHECKSUMS):
        return
    folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache").absolute() / "understudy" / REVISION
    hub = (os.environ.get("HF_ENDPOINT") or "https://huggingface.co").rstrip("/")
    for name, checksum in CHECKSUMS.items():
        if (folder / name).is_file():
            continue
        address = f"{hub}/{REPOSITORY}/resolve/{REVISION}/{name}"
        print(f"understudy: downloading the text model's {name} to {folder}", file=sys.stderr)
        try:
            _fetch(address, folder / name, checksum)
        except (OSError, ValueError, http.client.HTTPException) as error:
            raise InputError(
                f"the text model could not be fetched from {address}: {error}; "
                "UNDERSTUDY_TEXT_MODEL can name a folder that holds it"
            ) from error
    os.environ["UNDERSTUDY_TEXT_MODEL"] = str(folder)


def _fetch(address: str, path: Path, checksum: str) -> None:
    """The file appears whole or not at all, also if several processes fetch it at once."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
        draft = Path(scratch) / path.name
        for pause in PAUSES:
            time.sleep(pause)
            try:
                _download(address, draft, checksum)
                break
            except (OSError, http.client.HTTPException):
                if pause == PAUSES[-1]:
                    raise
        draft.replace(path)


def _download(address: str, path: Path, checksum: str) -> None:
    digest = hashlib.sha256()
    with urllib.request.urlopen(address, timeout=TIMEOUT) as answer, path.open("wb") as file:
        while piece := answer.read(1 << 20):
            digest.update(piece)
            file.write(piece)
        file.flush()
        os.fsync(file.fileno())
    if digest.hexdigest() != checksum:
        raise OSError("it was cut short, or does not have the expected checksum")
