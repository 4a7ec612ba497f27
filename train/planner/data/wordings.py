"""The planner's action vocabulary and the ways of asking for each action.

A file in wordings/ is a list of sections. `[name] pattern` opens one; the pattern finds corpus captions on the same
topic. A name ending in `_*` stands for a left and a right action, with `{side}` and `{other}` in its phrases; a phrase
with neither belongs to the right one. Phrases are commands, parted by `;`, in which `(a/b)` gives alternatives. They
are also retold in the third person, unless they start with `=`. Weights know an action by its place in the files'
alphabetical order, so a new one goes last.
"""

from __future__ import annotations

import random
import re
from dataclasses import dataclass
from pathlib import Path

from train.planner.native import PROJECT, SIDE_NAMES

FOLDER = Path(__file__).with_name("wordings")
HELD_OUT = PROJECT / "bench" / "wordings.tsv"
SUBJECTS = ("a person", "a person", "the person", "someone", "a man", "a woman", "he", "she", "the actor", "a figure")
OPENERS = ("please", "now", "can you", "I want you to", "try to", "go ahead and", "just", "make him", "let's", "ok,")
CLOSERS = ("please", "for me", "now", "for a while", "a couple of times", "again", "as if you meant it")
FILLERS = frozenset(("a", "an", "the", "your", "his", "her", "their", "he", "she", "person", "someone", "please"))
DOUBLED = (  # noqa: SIM905
    "run jog stop step hop skip sit get put set spin squat drop grab hit jab chat clap nod shrug flap dig swim sip "
    "mop rub tap dip flop trot plod strut drag slug snap scan sob beg hug lob lug pet slip trip spar split scrub flag"
).split()


@dataclass(frozen=True)
class Action:
    name: str
    gesture: bool  # Of the arms or head only, so that it goes with any way of walking.
    topic: re.Pattern[str]
    phrases: tuple[str, ...]


def expand(phrase: str) -> list[str]:
    choice = re.search(r"\(([^()]*)\)", phrase)
    if not choice:
        return [" ".join(phrase.split())]
    before, after = phrase[: choice.start()], phrase[choice.end() :]
    return [text for option in choice[1].split("/") for text in expand(before + option + after)]


def read_actions() -> list[Action]:
    actions = []
    for path in sorted(FOLDER.glob("*.txt")):
        for name, topic, body in re.findall(r"^\[(\S+)\] (.*)\n((?:[^\[\n].*\n)+)", path.read_text(), re.MULTILINE):
            phrases = [text for part in re.split(r"[;\n]", body) if part.strip() for text in expand(part)]
            variants = {name: phrases}
            if name.endswith("*"):
                variants = {
                    name[:-1] + side: [p.format(side=side, other=other) for p in phrases if "{" in p or side == "right"]
                    for side, other in (SIDE_NAMES, SIDE_NAMES[::-1])
                }
            gesture = path.stem == "gestures"
            actions += [Action(key, gesture, re.compile(topic), tuple(texts)) for key, texts in variants.items()]
    return actions


def _third_person(verb: str) -> str:
    if verb in ("be", "have"):
        return {"be": "is", "have": "has"}[verb]
    if re.search(r"[^aeiou]y$", verb):
        return verb[:-1] + "ies"
    return verb + ("es" if re.search(r"(s|sh|ch|x|o)$", verb) else "s")


def participle(command: str) -> str:
    verb, space, rest = command.partition(" ")
    stem = verb + verb[-1] if verb in DOUBLED else re.sub(r"(?<=..[^eo])e$", "", re.sub(r"^(.)ie$", r"\1y", verb))
    return f"{stem}ing{space}{rest}"


def retold(phrase: str, rng: random.Random) -> str:
    """The command as a description, a request or a title."""
    if phrase.startswith("="):
        return phrase[1:]
    form = rng.random()
    if form < 0.15:
        return f"{rng.choice(OPENERS)} {phrase}"
    if form < 0.25:
        return f"{phrase} {rng.choice(CLOSERS)}"
    subject = rng.choice(SUBJECTS)
    owner, self_ = ("her", "herself") if subject in ("she", "a woman") else ("his", "himself")
    told = re.sub(r"\byour\b", rng.choice((owner, owner, "their", "the")), phrase.replace("yourself", self_))
    told = re.sub(r"\byou\b", "they", told)
    if form < 0.4:
        return rng.choice(("", f"{subject} is ")) + participle(told)
    verb, space, rest = told.partition(" ")
    return f"{subject} {_third_person(verb)}{space}{rest}{rng.choice(('', '', '.'))}"


def gist(text: str) -> tuple[str, ...]:
    """What is left of a sentence without its subject, articles and verb endings."""
    words = re.findall(r"[a-z]+", text.lower())
    return tuple(re.sub(r"(ing|es|s|e)$", "", word) for word in words if word not in FILLERS)


def held_out_gists() -> set[tuple[str, ...]]:
    return {gist(line.split("\t")[1]) for line in HELD_OUT.read_text().splitlines()}


def sentences(action: Action, least: int = 60) -> list[str]:
    """Every phrase of an action, and retellings of them. None has the gist of a held-out wording."""
    held_out = held_out_gists()
    phrases = [phrase for phrase in action.phrases if gist(phrase) not in held_out]
    texts = [phrase.lstrip("=") for phrase in phrases]
    for round_ in range(max(1, least // len(phrases))):
        texts += [retold(phrase, random.Random(f"{round_}{phrase}")) for phrase in phrases]
    return [text for text in dict.fromkeys(texts) if gist(text) not in held_out]


def combined(moving: Action, gesture: Action, rng: random.Random) -> str:
    """A sentence that asks for both at once."""
    first, second = (rng.choice([p for p in a.phrases if p[0] != "=" and len(p) < 36]) for a in (moving, gesture))
    forms = (f"{first} while {participle(second)}", f"{first} and {second}", f"{second} while {participle(first)}")
    text = rng.choice((*forms, f"{first}, {participle(second)}"))
    return retold(text, rng) if rng.random() < 0.4 else text
