"""Teaching, listing and notices, as a script sees them."""

import json
from pathlib import Path

from tests.cli.program import Program

LIBRARY = ("--library", "library")


def performed(program: Program, prompt: str, status: int = 0) -> dict:
    program.run("perform", "--prompt", prompt, "--seconds=1", "--report=r.json", "--strict", *LIBRARY, status=status)
    return json.loads((program.folder / "r.json").read_text())


def test_a_folder_is_taught_and_a_bad_file_is_named(program: Program, tmp_path: Path) -> None:
    (tmp_path / "clips").mkdir()
    program.run("perform", "--prompt", "salute", "--seconds", "2", "-o", "clips/Grand_zorp.bvh")
    (tmp_path / "clips" / "broken.bvh").write_text("HIERARCHY")
    program.refuses(["perform", "--prompt", "wave", "-o", "a.bvh", *LIBRARY], ["library", "no such library"])
    (tmp_path / "library").mkdir()
    assert "zorp" in performed(program, "grand zorp", status=1)["notices"][0]

    assert "broken.bvh" in program.run("teach", "clips", *LIBRARY, status=1).stderr
    assert program.run("actions", "zorp", *LIBRARY).stdout.startswith("Grand zorp\t")
    report = performed(program, "slowly do the grand zorp")
    assert (report["notices"], report["steps"][0]["understood"]) == ([], "grand zorp, slower")
    program.refuses(["teach", "clips/Grand_zorp.bvh", "--as", "x", "--from", "9", *LIBRARY], ["only 2.00 s long"])


def test_without_the_text_model_it_still_acts_and_says_so_once(program: Program, tmp_path: Path) -> None:
    (tmp_path / "library").mkdir()
    program.environment["UNDERSTUDY_TEXT_MODEL"] = str(tmp_path)
    report = performed(program, "wave, then bow", status=1)
    assert [step["understood"] for step in report["steps"]] == ["wave", "bow"]
    assert ["text model" in notice for notice in report["notices"]] == [True]


def test_over_a_thousand_actions_are_listed(program: Program) -> None:
    program.environment["XDG_DATA_HOME"] = str(program.folder)
    assert len(set(program.run("actions").stdout.splitlines())) > 1000
