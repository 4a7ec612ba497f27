"""The Python package, as the test build's python folder holds it."""

import ast
import json
import threading
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pytest
import understudy

from tests.cli.program import ASSETS, Program
from tests.cli.takes import NAMES, read_take

pytestmark = pytest.mark.filterwarnings("error::understudy.Notice")
ODD = '--it\'s "$(touch x)" {0} %s 箱'
PAIR = {"actors": [{"name": "Anna"}, {"name": "Bén", "start": {"position": [3, 0]}}]}


@pytest.fixture(scope="module")
def walk() -> understudy.Take:
    return understudy.perform("walk forward", seconds=3, seed=4)


def step_until_idle(stage: understudy.Stage) -> understudy.Frame:
    for _ in range(600):
        frame = stage.step()
        if not stage.busy:
            return frame
    raise AssertionError("still busy after 20 s")


def test_a_take_and_its_export_are_the_programs(walk: understudy.Take, tmp_path: Path) -> None:
    words = ["--prompt=walk forward", "--seconds=3", "--seed=4", "--preset=unity", "--root-motion", "--report=r.json"]
    Program(tmp_path).run("perform", *words, "-o=a.bvh", "-o=a.take")
    assert walk.export(tmp_path / "b.bvh", preset="unity", root_motion=True) == []
    assert (tmp_path / "b.bvh").read_bytes() == (tmp_path / "a.bvh").read_bytes()
    assert list(understudy.JOINTS) == list(NAMES) and walk.ok and walk.rotations.shape == (len(walk), 22, 4)
    assert walk.positions == pytest.approx(read_take(tmp_path / "a.take").positions, abs=1e-4)
    assert walk.report == json.loads((tmp_path / "r.json").read_text())
    assert understudy.load(tmp_path / "a.take").positions == pytest.approx(walk.positions, abs=1e-4)


def test_a_redo_keeps_what_came_before(walk: understudy.Take) -> None:
    again = walk.redo(1.5, prompt="squat", seconds=3)
    assert np.array_equal(again.positions[:40], walk.positions[:40])
    assert again.positions[60:, 0, 1].min() < 0.75 < walk.positions[:, 0, 1].min()


def test_a_stage_is_clicked_pushed_and_recorded() -> None:
    stage = understudy.Stage({"props": [{"type": "sofa", "position": np.array([0, 0, 3]), "heading": 180}]})
    stage.click([1, 1])
    assert step_until_idle(stage).positions[0, ::2] == pytest.approx([1, 1], abs=0.25)
    before = stage.step().positions[0]
    stage.push([40, 0, 0])
    assert [stage.step() for _ in range(15)][-1].positions[0, 0] > before[0] + 0.08
    stage.click("sofa")
    seated = step_until_idle(stage)
    assert 0.45 < seated.positions[0, 1] < 0.7 and "pelvis" in seated.contacts and not seated.fallen
    assert np.array_equal(stage.take().positions[-1], seated.positions)


def test_each_of_a_cast_is_directed_and_read_by_name() -> None:
    stage = understudy.Stage(PAIR)
    stage.select("Bén")
    stage.click([3, 1.5])
    last = step_until_idle(stage)
    assert last.positions[0, ::2] == pytest.approx([0, 0], abs=0.2)
    assert last.others["Bén"].positions[0, ::2] == pytest.approx([3, 1.5], abs=0.25)
    take = stage.take()
    assert take.actors == stage.actors == ("Anna", "Bén")
    assert np.array_equal(take.solo("Bén").positions[-1], last.others["Bén"].positions)


def test_names_and_sentences_stay_text(tmp_path: Path) -> None:
    stage = understudy.Stage()
    stage.set_props([{"name": ODD, "type": "box", "position": [2, 1, 2]}])
    with pytest.warns(understudy.Notice, match="箱"):
        stage.say("wave 箱箱 {0} %s")
    assert [stage.step() for _ in range(30)][-1].props[ODD][:3] == pytest.approx([2, 0, 2], abs=0.03)
    stage.take().export(tmp_path / f"{ODD}.take", name=ODD)
    assert [path.name for path in tmp_path.iterdir()] == [f"{ODD}.take"]
    assert list(understudy.load(tmp_path / f"{ODD}.take").props) == [ODD]


@pytest.mark.parametrize(
    ("call", "told"),
    [
        (lambda take: understudy.perform(""), "needs a prompt"),
        (lambda take: understudy.perform("wave", seconds=float("nan")), "seconds"),
        (lambda take: understudy.perform("wave", parameters={"planner.guidence": 2}), "planner.guidance"),
        (lambda take: understudy.perform("wave", {"props": [{"type": "sofaa"}]}), r"props\[0\].type"),
        (lambda take: understudy.perform("wave", "no such.json"), "no such.json"),
        (lambda take: understudy.Stage().push([1, 2]), "3 numbers"),
        (lambda take: understudy.Stage().push([1, 2, 3], "hed"), "head"),
        (lambda take: understudy.Stage().click("piano"), "piano"),
        (lambda take: understudy.Stage(PAIR).select("Cy"), "Anna"),
        (lambda take: understudy.Stage().take().export("a.glb"), "no frames"),
        (lambda take: take.redo(60), "only 3.00 s"),
        (lambda take: take.export("a.xyz"), "unknown output format"),
        (lambda take: take.export("a.glb", presett="godot"), "preset"),
    ],
)
def test_bad_input_is_an_exception(walk: understudy.Take, call: Callable[[understudy.Take], object], told: str) -> None:
    with pytest.raises(understudy.InputError, match=told):
        call(walk)


def test_other_threads_run_during_a_performance() -> None:
    worker = threading.Thread(target=understudy.perform, args=("walk forward",), kwargs={"seconds": 8})
    ticks = [time.monotonic()]
    worker.start()
    while worker.is_alive():
        time.sleep(0.001)
        ticks.append(time.monotonic())
    assert np.diff(ticks).max() < (ticks[-1] - ticks[0]) / 2


def test_the_stubs_declare_all_that_the_module_has() -> None:
    stubs = ast.parse((ASSETS.parent / "app/python/understudy/_native.pyi").read_text())
    for node in stubs.body:
        if isinstance(node, ast.ClassDef):
            declared = {each.name for each in node.body if isinstance(each, ast.FunctionDef) and each.name[0] != "_"}
            assert declared == {name for name in vars(getattr(understudy._native, node.name)) if name[0] != "_"}
    functions = {name for name, value in vars(understudy._native).items() if isinstance(value, type(len))}
    assert functions == {node.name for node in stubs.body if isinstance(node, ast.FunctionDef)}
