"""Mixed precision, on the hardware where it is faster."""

from __future__ import annotations

import torch


def multiplies_bfloat16(device: torch.device) -> bool:
    """Whether the device has instructions for it. PyTorch otherwise emulates them, which is slower than float32."""
    if device.type == "cuda":
        return torch.cuda.is_bf16_supported(including_emulation=False)
    return torch.cpu._is_avx512_bf16_supported()  # PyTorch 2.5 has no public name for this.


def mixed_precision(device: torch.device) -> torch.autocast:
    """Within this context, matrices are multiplied in bfloat16 if that is faster. Weights stay in float32."""
    return torch.autocast(device.type, torch.bfloat16, enabled=multiplies_bfloat16(device))
