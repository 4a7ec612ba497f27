"""What the program needs to find a whole action: titles, wordings and their embeddings. Read by core/language."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from train.corpus import Clip
from train.planner.data.whole_actions import WholeAction, performances
from train.planner.model.text import WIDTH, SentenceEncoder

FAMILIAR_CLIPS = 3  # A word is familiar if the captions of this many clips have it.


def familiar_words(clips: Sequence[Clip]) -> bytes:
    """For assets/familiar-words.txt: the words from which the denoiser can be trusted to improvise."""
    texts = (" ".join(caption.text.lower() for caption in clip.captions) for clip in clips)
    counts = Counter(word for text in texts for word in set(re.findall("[a-z]+", text)))
    return "".join(f"{word}\n" for word in sorted(counts) if counts[word] >= FAMILIAR_CLIPS).encode()


def title_embeddings(actions: Sequence[WholeAction], encoder: SentenceEncoder) -> Tensor:
    """Rounded as the weights file holds them, in eight bits."""
    exact = encoder.embed([action.title for action in actions])
    step = exact.abs().amax(1, keepdim=True) / 127
    return torch.round(exact / step) * step


def text_table(lines: Sequence[Sequence[object]]) -> NDArray[np.uint8]:
    return np.frombuffer("\n".join("\t".join(map(str, line)) for line in lines).encode(), dtype=np.uint8)


def vocabulary_tensors(actions: Sequence[WholeAction], encoder: SentenceEncoder) -> dict[str, NDArray[Any]]:
    table = performances(actions)
    return {
        "vocabulary.actions": text_table([(a.title, a.kind, a.part, a.support, a.frames) for a in actions]),
        "vocabulary.wordings": text_table([(wording, plain, *indices) for wording, (plain, indices) in table.items()]),
        "vocabulary.titles": title_embeddings(actions, encoder).numpy(),
        "vocabulary.meanings": encoder.embed(list(table))[:, :WIDTH].numpy(),
    }
