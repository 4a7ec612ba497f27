"""Runs clang-tidy on every C++ target of a configured build folder.

Nearly all of clang-tidy's time goes into the headers of Eigen, Qt and the standard library, so each target is checked
as one file that includes all of its sources.
"""

import argparse
import json
import re
import shlex
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
OBJECT_FILE = re.compile(r"(?P<folder>.*?)/?CMakeFiles/(?P<name>[^/]+)\.dir/")


@dataclass
class Target:
    name: str
    folder: str
    flags: list[str]
    sources: list[str] = field(default_factory=list)


def parsing_flags(words: list[str]) -> list[str]:
    """The part of a GCC command that says how to read the source."""
    flags = []
    for word, following in zip(words, [*words[1:], ""], strict=True):
        if word == "-isystem":
            flags += [word, following]
        elif word.startswith(("-D", "-I", "-std=", "-fPIC", "-fopenmp", "-mavx", "-mfma")):
            flags.append(word)
    return flags


def read_targets(build: Path) -> list[Target]:
    targets: dict[str, Target] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        place = OBJECT_FILE.match(words[words.index("-o") + 1])
        if place and "cmake_pch" not in entry["file"]:
            target = Target(place["name"], place["folder"], parsing_flags(words))
            if any(flag.startswith("-mavx") for flag in target.flags):  # Compiled with flags of its own.
                target.name += "_" + Path(entry["file"]).stem
            targets.setdefault(target.name, target).sources.append(entry["file"])
    return list(targets.values())


def is_clean(target: Target) -> bool:
    start = time.monotonic()
    with tempfile.TemporaryDirectory() as scratch:
        whole = Path(scratch) / f"{target.name}.cpp"
        whole.write_text("".join(f'#include "{source}"\n' for source in target.sources))
        options = ["--quiet", f"--config-file={ROOT / '.clang-tidy'}", f"--header-filter=^{re.escape(str(ROOT))}/"]
        # Library templates that nothing instantiates are then never parsed.
        flags = [*target.flags, "-fdelayed-template-parsing"]
        result = subprocess.run(["clang-tidy", *options, whole, "--", *flags], capture_output=True, text=True)
    clean = result.returncode == 0
    findings = "" if clean else f"\n{result.stdout or result.stderr}"
    print(f"{target.name}: {'clean' if clean else 'FAILED'} in {time.monotonic() - start:.0f} s{findings}", flush=True)
    return clean


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a folder that CMake has configured")
    parser.add_argument("only", nargs="*", help="folders or targets, such as core/io or bench_window (default: all)")
    parser.add_argument("--jobs", type=int, default=1)
    arguments = parser.parse_intermixed_args()
    targets = read_targets(arguments.build)
    wanted = {name.rstrip("/") for name in arguments.only}
    if unknown := wanted - {name for target in targets for name in (target.name, target.folder)}:
        parser.error(f"no target in {arguments.build} goes by {', '.join(sorted(unknown))}")
    chosen = [target for target in targets if not wanted or wanted & {target.name, target.folder}]
    if not chosen:
        parser.error(f"{arguments.build} has no targets")
    with ThreadPoolExecutor(arguments.jobs) as pool:
        return 0 if all(list(pool.map(is_clean, chosen))) else 1


if __name__ == "__main__":
    sys.exit(main())
