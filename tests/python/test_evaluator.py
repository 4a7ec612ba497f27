"""The measures of quality against cases with known answers, and the evaluator against made-up motion."""

from pathlib import Path

import numpy as np
import pytest
import torch

from train.evaluator.__main__ import Pairs, fit
from train.evaluator.metrics import artefacts, diversity, frechet_distance, r_precision
from train.evaluator.network import Evaluator
from train.evaluator.passages import SIGNALS
from train.planner.model.text import EMBEDDING


def test_r_precision_is_one_for_a_match_and_chance_for_none():
    texts, others = np.random.default_rng(0).standard_normal((2, 1600, 8), "f")
    assert r_precision(texts, texts) == 1
    assert r_precision(texts, others) == pytest.approx(3 / 32, abs=0.02)


def test_fid_and_diversity_of_gaussians_have_their_closed_forms():
    rows = np.random.default_rng(0).standard_normal((4000, 3), "f")
    assert frechet_distance(rows, rows) == pytest.approx(0, abs=1e-6)
    assert frechet_distance(rows, 3 * rows + np.float32([2, 0, 0])) == pytest.approx(2**2 + 3 * (3 - 1) ** 2, rel=0.05)
    assert diversity(rows[:1000]) == pytest.approx(4 / np.sqrt(np.pi), rel=0.05)


@pytest.mark.parametrize(("height", "expected"), [(-0.015, (10, 0, 2)), (0, (0, 0, 2)), (0.025, (0, 20, 0))])
def test_artefacts_of_a_sliding_foot(height, expected):
    soles = np.zeros((11, 2, 3), "f")
    soles[..., 1] = height
    soles[..., 2] = np.arange(11)[:, None] * [0.002, 0.03]
    assert artefacts(soles) == pytest.approx(expected, abs=1e-3)


def test_a_motion_scores_the_same_whatever_is_batched_with_it():
    evaluator, short, long = Evaluator.load(), torch.randn(24, SIGNALS), torch.randn(120, SIGNALS)
    torch.testing.assert_close(evaluator.of_motion([short, long])[0], evaluator.of_motion([short])[0])


def test_training_learns_to_match_unseen_pairs(tmp_path: Path):
    torch.manual_seed(0)
    to_text, to_motion = torch.randn(6, EMBEDDING) / 50, torch.randn(6, SIGNALS)

    def pairs(count):
        meanings = torch.randn(count, 6)
        return Pairs(meanings @ to_text, [row + 0.3 * torch.randn(40, SIGNALS) for row in meanings @ to_motion])

    fit(pairs(1024), pairs(64), 6, tmp_path / "evaluator.weights")
    evaluator, unseen = Evaluator.load(tmp_path / "evaluator.weights"), pairs(64)
    assert r_precision(evaluator.of_text(unseen.texts).numpy(), evaluator.of_motion(unseen.signals).numpy()) > 0.8
