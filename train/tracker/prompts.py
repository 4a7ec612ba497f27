"""What the actor is asked to do in the live worlds."""

from __future__ import annotations

import random
import re
from collections.abc import Sequence

from train.corpus import Clip
from train.planner.wordings import read_actions

# These need a seat, water or more than legs can do, or belong to the tasks with props.
LEFT_OUT = re.compile(r"cartwheel|swim|fall|crawl|sit$|lie_down|get_up|put_down")
# The hardest for balance.
STRESSED = re.compile(r"run|jump|hop|kick|backward|step_|turn_|circle|one_leg|squat|bend_down|sit_on_floor")
CAPTIONS = 60


def live_prompts(clips: Sequence[Clip]) -> list[str]:
    rng = random.Random(0)
    prompts = []
    for action in read_actions():
        if not LEFT_OUT.match(action.name):
            count = 1 if action.gesture else 12 if STRESSED.match(action.name) else 3
            prompts += rng.choices(action.phrases, k=count)
    captions = [caption.text for clip in clips if not clip.off_floor for caption in clip.captions]
    return prompts + rng.sample(captions, min(CAPTIONS, len(captions)))
