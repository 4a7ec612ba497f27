"""The planner's networks exist in PyTorch and in C++. On the shipped weights they must agree."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
import pytest
import torch

from train.planner.__main__ import load_denoiser
from train.planner.native import FEATURES, PREFIX, PROJECT, core
from train.planner.network import LATENT_FRAMES, Conditions
from train.planner.text import Reader, SentenceEncoder
from train.weights import read_weights, write_weights

ASSETS = PROJECT / "assets"
SENTENCES = ["walk", "Kick with the LEFT foot, then sit!", "she sashays rightward unconvincingly", "jump 3 times"]


@pytest.fixture(scope="module")
def planner() -> Any:
    return core.Planner(str(ASSETS))


def test_the_text_encoders_agree(planner: Any) -> None:
    stored, reader = read_weights(ASSETS / "planner.weights"), Reader()
    reader.load_state_dict({name: torch.from_numpy(stored[f"reader.{name}"]) for name in reader.state_dict()})
    expected = reader.prompt(SentenceEncoder(ASSETS / "text.weights").embed(SENTENCES)).detach().numpy()
    untimed = np.pad(expected, ((0, 0), (0, core.TIMING_WIDTH)))
    np.testing.assert_allclose([planner.encode(text)[0] for text in SENTENCES], untimed, atol=2e-3)


@pytest.mark.parametrize(("sigma", "guidance"), [(30.0, 1.0), (1.2, 2.5)])
def test_the_denoisers_agree(planner: Any, sigma: float, guidance: float) -> None:
    rng = np.random.default_rng(0)
    latent = sigma * rng.standard_normal((LATENT_FRAMES, FEATURES), "f")
    prefix = 0.2 * rng.standard_normal((PREFIX, FEATURES), "f")
    targets = core.encode_targets(np.array([[0, 2, 0.5, np.nan, 1.5, 0.4], [20, 1, 0.3, 1.2, 0.8, np.nan]]))
    prompt = np.array(planner.encode("march")[0], dtype=np.float32)
    prompt[-core.TIMING_WIDTH :] = core.encode_timing(1.2, 3.4)

    def twice(array: Any) -> torch.Tensor:
        return torch.from_numpy(np.stack([array, array]))

    given = Conditions(twice(prefix), twice(targets), twice(prompt) * torch.tensor([[1.0], [0.0]]))
    prompted, plain = load_denoiser(ASSETS / "planner.weights")(twice(latent), torch.full((2,), sigma), given).detach()
    expected = (plain + guidance * (prompted - plain)).numpy()
    full, rounded = (planner.denoise(latent, sigma, prefix, targets, prompt, guidance, fast) for fast in (False, True))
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
