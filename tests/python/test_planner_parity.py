"""The planner's networks exist in PyTorch and in C++. On the shipped weights they must agree."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
import pytest
import torch

from train.planner.data.whole_actions import read_whole_actions
from train.planner.model.course import Course
from train.planner.model.network import LATENT_FRAMES, Conditions
from train.planner.model.storage import load_denoiser, restored, save_bending
from train.planner.model.text import Reader, SentenceEncoder, text_model_folder
from train.planner.native import FEATURES, PARTS, PREFIX, PROJECT, WINDOW, core
from train.weights import read_weights, write_weights

ASSETS = PROJECT / "assets"
SENTENCES = ["walk", "Kick with the LEFT foot, then sit!", "she sashays rightward unconvincingly", "jump 3 times"]


@pytest.fixture(scope="module")
def planner() -> Any:
    return core.Planner(str(ASSETS))


@pytest.fixture(scope="module")
def encoder() -> SentenceEncoder:
    return SentenceEncoder(text_model_folder(ASSETS))


def test_the_tokenizer_agrees_with_the_reference(planner: Any, encoder: SentenceEncoder) -> None:
    rng = np.random.default_rng(0)
    alphabet = list("abe ÉéñüßøİΩж歩く한\u00a0\u2003\u200b\u00ad\u0301\t\x07.-\u2014\u2019«$°½😀3")
    drawn = ["".join(rng.choice(alphabet, rng.integers(1, 14))) for _ in range(400)]
    for text in [*SENTENCES, "practise a PLIÉ\u00a0\u2014 twice", "x" * 101, "walk " * 80, *drawn]:
        assert tuple(planner.tokens(text)) == encoder.tokens(text), ascii(text)


def test_a_rehearsal_keeps_to_the_course(planner: Any) -> None:
    stored, actions = read_weights(ASSETS / "planner.weights"), read_whole_actions()
    assert len(actions) == len(stored["vocabulary.titles"]) >= 1000
    course = restored(Course(), stored, "course.")
    gaps = []
    for index in range(0, len(actions), 100):
        title = torch.from_numpy(stored["vocabulary.titles"][index : index + 1].copy())
        sketch = course.sketches(title, [PREFIX + actions[index].frames])[PREFIX - 1 :]
        rehearsal = core.encode(planner.rehearse(index), False)
        gaps.append(np.linalg.norm(core.local_positions(rehearsal) - core.local_positions(sketch), axis=-1).mean())
    # The denoiser and the locking of feet each move it a little. Two different actions are about 0.14 m apart.
    assert np.median(gaps) < 0.02 and max(gaps) < 0.06


def test_the_text_encoders_agree(planner: Any, encoder: SentenceEncoder) -> None:
    stored, reader = read_weights(ASSETS / "planner.weights"), Reader()
    reader.load_state_dict({name: torch.from_numpy(stored[f"reader.{name}"]) for name in reader.state_dict()})
    expected = reader.prompt(encoder.embed(SENTENCES)).detach().numpy()
    untimed = np.pad(expected, ((0, 0), (0, core.TIMING_WIDTH)))
    np.testing.assert_allclose([planner.encode(text)[0] for text in SENTENCES], untimed, atol=2e-3)


@pytest.mark.parametrize(
    ("name", "sigma", "guidance"), [("planner", 30, 1), ("planner", 1.2, 2.5), ("bending", 4, 1.5)]
)
def test_the_denoisers_agree(planner: Any, tmp_path: Path, name: str, sigma: float, guidance: float) -> None:
    rng = np.random.default_rng(0)
    latent = sigma * rng.standard_normal((LATENT_FRAMES, FEATURES), "f")
    prefix = 0.2 * rng.standard_normal((PREFIX, FEATURES), "f")
    targets = core.encode_targets(np.array([[0, 2, 0.5, np.nan, 1.5, 0.4], [20, 1, 0.3, 1.2, 0.8, np.nan]]))
    prompt = np.array(planner.encode("march")[0], dtype=np.float32)
    prompt[-core.TIMING_WIDTH :] = core.encode_timing(1.2, 3.4)

    example = 0.3 * rng.standard_normal((WINDOW, FEATURES), "f")
    mask = (rng.random((WINDOW, PARTS), "f") - 0.5).clip(0)
    misses = 0.3 * rng.standard_normal((len(targets), core.MISS_COLUMNS), "f")

    def twice(array: Any) -> torch.Tensor:
        return torch.from_numpy(np.stack([array, array]))

    prompts, path = twice(prompt) * torch.tensor([[1.0], [0.0]]), ASSETS / "planner.weights"
    if name == "bending":
        network, path = load_denoiser(path, bending=True).requires_grad_(False), tmp_path / "bending.weights"
        for layer in (network.miss, network.correction):
            layer.weight.copy_(torch.from_numpy(0.02 * rng.standard_normal(tuple(layer.weight.shape), "f")))
        save_bending(path, network)
    given = Conditions(twice(prefix), twice(targets), prompts, twice(example), twice(mask), twice(misses))
    prompted, plain = load_denoiser(path, name == "bending")(twice(latent), sigma * torch.ones(2), given).detach()
    denoiser = core.Denoiser(str(path))
    expected = (plain + guidance * (prompted - plain)).numpy()
    full, rounded = (
        denoiser(latent, sigma, prefix, targets, prompt, guidance, fast, example, mask, misses)
        for fast in (False, True)
    )
    np.testing.assert_allclose(full, expected, atol=2e-3)
    assert np.linalg.norm(rounded - expected) < 0.1 * np.linalg.norm(expected)


@pytest.mark.parametrize(("kind", "tolerance"), [("f32", 0), ("f16", 2e-3), ("int8", 2e-2)])
def test_weights_survive_a_file_and_damage_is_noticed(tmp_path: Path, kind: str, tolerance: float) -> None:
    path, matrix = tmp_path / "test.weights", np.random.default_rng(0).standard_normal((5, 7), "f")
    write_weights(path, {"matrix": matrix}, kind)
    np.testing.assert_allclose(read_weights(path)["matrix"], matrix, rtol=0, atol=tolerance)
    path.write_bytes(path.read_bytes().replace(b"matrix", b"natrix"))
    with pytest.raises(ValueError, match="damaged"):
        read_weights(path)
