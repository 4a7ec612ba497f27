"""What the actor is asked to do in the live worlds."""

from __future__ import annotations

from pathlib import Path

from train.planner.data.whole_actions import WholeAction, read_whole_actions

# What most takes hold, and so must not fail even now and then.
EVERYDAY = ("run", "jog", "walk", "jump", "jump up and down", "sit on the floor", "lie down", "crawl", "turn around")
EVERYDAY_DRAWS = 30
# How much more an action is practised, by the wire that it needs today. One that needs little is nearly learned.
DRAWS = {0.08: 7, 0.25: 5, 0.6: 2}


def practised_actions(assets: Path) -> list[tuple[WholeAction, int]]:
    """Each action of the whole body that needs no seat, and how often it is drawn."""
    trials = assets / "hard-actions.txt"
    lines = trials.read_text(encoding="utf-8").splitlines() if trials.exists() else []
    wires = {title: float(level) for level, title in (line.split(" ", 1) for line in lines)}
    actions = (action for action in read_whole_actions() if (action.part, action.support) == ("body", "floor"))
    return [(action, DRAWS.get(wires.get(action.title, 0), 1)) for action in actions]


def live_prompts(assets: Path) -> list[str]:
    titles = [action.title for action, draws in practised_actions(assets) for _ in range(draws)]
    return titles + [*EVERYDAY] * EVERYDAY_DRAWS
