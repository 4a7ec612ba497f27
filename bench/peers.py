"""The shipped denoiser in Understudy, PyTorch and ONNX Runtime, side by side at each precision, on one thread."""

from __future__ import annotations

import copy
import logging
import statistics
import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import onnx
import onnxruntime
import torch
from onnxruntime import quantization
from torch import Tensor, nn

from train.corpus import Floats
from train.planner.model.network import LATENT_FRAMES, Conditions, Denoiser
from train.planner.model.storage import load_denoiser
from train.planner.native import FEATURES, PREFIX, PROJECT, core

ROUNDS = 50
SIGMA, GUIDANCE = 3.0, 2.0

Step = Callable[[], Floats]


class Guided(nn.Module):
    """One step of sampling: the passes with and without the prompt, as one batch."""

    def __init__(self, denoiser: Denoiser) -> None:
        super().__init__()
        self.denoiser = denoiser

    def forward(self, latent: Tensor, sigma: Tensor, prefix: Tensor, targets: Tensor, prompt: Tensor) -> Tensor:
        prompted, plain = self.denoiser(latent, sigma, Conditions(prefix, targets, prompt, None, None))
        return torch.lerp(plain, prompted, GUIDANCE)


def rounded_layers(network: Guided) -> dict[str, nn.Linear]:
    """Those that Understudy runs in 8 bits."""
    layers = {name: layer for name, layer in network.named_modules() if isinstance(layer, nn.Linear)}
    return {name: layer for name, layer in layers.items() if ".blocks." in name or name.endswith(".style")}


def pytorch_steps(network: Guided, inputs: tuple[Tensor, ...]) -> dict[str, Step]:
    choices = dict.fromkeys(rounded_layers(network), torch.ao.quantization.per_channel_dynamic_qconfig)
    rounded = torch.ao.quantization.quantize_dynamic(copy.deepcopy(network), choices)
    return {"f32": lambda: network(*inputs).numpy(), "int8": lambda: rounded(*inputs).numpy()}


def _fingerprint(weights: Floats) -> tuple[float, ...]:
    """Export renames and transposes weights, but keeps these."""
    return weights.size, float(weights.min(initial=0)), float(weights.max(initial=0))


def onnx_steps(network: Guided, inputs: tuple[Tensor, ...], folder: Path) -> dict[str, Step]:
    full, rounded = folder / "full.onnx", folder / "rounded.onnx"
    torch.onnx.export(network, inputs, full, dynamo=True, external_data=False, verbose=False)
    model = onnx.load(full)
    del model.graph.value_info[:]  # The quantiser works the shapes out again, after transposing some weights.
    wanted = {_fingerprint(layer.weight.numpy()) for layer in rounded_layers(network).values()}
    tensors = {one.name for one in model.graph.initializer if _fingerprint(onnx.numpy_helper.to_array(one)) in wanted}
    names = [node.name + end for node in model.graph.node if tensors & set(node.input) for end in ("", "_MatMul")]
    quantization.quantize_dynamic(model, rounded, per_channel=True, reduce_range=True, nodes_to_quantize=names)
    count = sum(node.op_type == "MatMulInteger" for node in onnx.load(rounded).graph.node)
    if count != len(wanted):
        raise SystemExit(f"ONNX Runtime rounded {count} layers, and Understudy rounds {len(wanted)}")

    def step_of(path: Path) -> Step:
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        session = onnxruntime.InferenceSession(path, options, providers=["CPUExecutionProvider"])
        feed = {slot.name: tensor.numpy() for slot, tensor in zip(session.get_inputs(), inputs, strict=True)}
        return lambda: session.run(None, feed)[0]

    return {"f32": step_of(full), "int8": step_of(rounded)}


def plan_milliseconds(steps: dict[Any, Step]) -> dict[Any, float]:
    """The runners take turns, so that whatever else the machine does falls on all alike."""
    times: dict[Any, list[float]] = {name: [] for name in steps}
    for _ in range(ROUNDS):
        for name, step in steps.items():
            step()  # Brings its weights back into the cache.
            began = time.perf_counter()
            for _ in range(core.STEPS):
                step()
            times[name].append(1000 * (time.perf_counter() - began))
    return {name: statistics.median(taken) for name, taken in times.items()}


def main() -> None:
    warnings.simplefilter("ignore")
    logging.disable(logging.WARNING)
    torch.set_num_threads(1)
    planner, rng = core.Planner(str(PROJECT / "assets")), np.random.default_rng(0)
    latent, prefix = SIGMA * rng.standard_normal((LATENT_FRAMES, FEATURES), "f"), np.zeros((PREFIX, FEATURES), "f")
    targets = core.encode_targets(np.array([[0, 2, 0.3, np.nan, 1.5, 0.2]]))
    prompt = planner.encode("walk forward and wave with the left hand")[0]
    pairs = [(latent, latent), (SIGMA, SIGMA), (prefix, prefix), (targets, targets), (prompt, np.zeros(len(prompt)))]
    inputs = tuple(torch.from_numpy(np.array(pair, dtype=np.float32)) for pair in pairs)
    network = Guided(load_denoiser(PROJECT / "assets" / "planner.weights")).eval().requires_grad_(False)

    denoiser, no_example = core.Denoiser(str(PROJECT / "assets" / "planner.weights")), 3 * [np.zeros(0)]

    def ours(fast: bool) -> Step:
        return lambda: denoiser(latent, SIGMA, prefix, targets, prompt, GUIDANCE, fast, *no_example)

    with tempfile.TemporaryDirectory() as folder:
        runners = {
            f"Understudy, {core.instructions()}": {"f32": ours(False), "int8": ours(True)},
            f"PyTorch {torch.__version__}": pytorch_steps(network, inputs),
            f"ONNX Runtime {onnxruntime.__version__}": onnx_steps(network, inputs, Path(folder)),
        }
    with torch.inference_mode():
        times = plan_milliseconds({(name, kind): step for name in runners for kind, step in runners[name].items()})
        exact = network(*inputs).numpy()
        print(f"The {core.STEPS} denoiser steps of a plan, as medians of {ROUNDS}; errors are against PyTorch's f32.")
        for kind in ("int8", "f32"):
            for name, steps in runners.items():
                error = np.linalg.norm(steps[kind]() - exact) / np.linalg.norm(exact)
                print(f"{kind:6}{name:28}{times[name, kind]:7.2f} ms, error {error:.4f}")
            own, *peers = (times[name, kind] for name in runners)
            print(f"{kind:6}Understudy is {min(peers) / own:.2f} x as fast as the faster peer")


if __name__ == "__main__":
    main()
