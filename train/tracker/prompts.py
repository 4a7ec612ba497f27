"""What the actor is asked to do in the live worlds."""

from __future__ import annotations

import random
import re
from collections.abc import Sequence

from train.corpus import Clip
from train.planner.wordings import read_actions

# These need a seat, water or more than legs can do, or belong to the tasks with props.
LEFT_OUT = re.compile(r"cartwheel|swim|fall|sit$|get_up|put_down")
# How many wordings an action gets, by the first pattern that fits: most go to the hardest for balance.
COUNTS = {
    "run$|jump$|jumping_jacks|skip|hop|crawl|push_ups": 40,
    "kick|jump|leap|march|tiptoe|spin|dance|plank|sit_ups|lie_down": 18,
    "one_leg|turn_|run|high_kick|backward|step_|circle|ballet|kneel|lunge|sit_on_floor": 10,
    "": 4,
}
CAPTIONS = 120


def live_prompts(clips: Sequence[Clip]) -> list[str]:
    rng = random.Random(0)
    prompts = []
    for action in read_actions():
        if not LEFT_OUT.match(action.name):
            count = next(count for pattern, count in COUNTS.items() if re.match(pattern, action.name))
            prompts += rng.choices(action.phrases, k=1 if action.gesture else count)
    captions = [caption.text for clip in clips if not clip.off_floor for caption in clip.captions]
    return prompts + rng.sample(captions, min(CAPTIONS, len(captions)))
