"""The live loop."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from understudy import _inputs, _native
from understudy._inputs import Floats, PathLike, SceneLike, Settings
from understudy._native import JOINTS, InputError
from understudy._take import Take


@dataclass(frozen=True, eq=False)
class Frame:
    """One moment of a stage. The arrays are laid out as one row of a `Take`'s."""

    positions: Floats
    rotations: Floats
    props: dict[str, Floats]
    contacts: tuple[str, ...]
    """The joints whose parts of the body touch the floor or a prop."""
    assist: Floats
    """The force that helped the pelvis, in newtons."""
    fallen: bool
    others: "dict[str, Frame]"
    """The rest of the cast, by name. The fields above are the first actor's."""


class Stage:
    """An actor in a room, which is stepped a frame at a time and directed between frames.

    The same calls before the same frames give the same motion. A scene's script starts in the queue.
    """

    def __init__(
        self,
        scene: SceneLike | None = None,
        *,
        seed: int | None = None,
        parameters: Settings | None = None,
        physics: bool = True,
        record: bool = True,
        library: PathLike | None = None,
    ) -> None:
        self._scene = _inputs.scene_of(scene, True)
        given = self._scene, _inputs.parameters_of(seed, parameters)
        self._stage = _native.Stage(_inputs.models_for(library), *given, physics, record)
        self.actors = tuple(self._scene.actors())
        self.notices: list[str] = []
        """All so far: what was not understood, and the steps that failed."""

    @property
    def busy(self) -> bool:
        """Whether any actor has a step running or waiting."""
        return self._stage.busy()

    def step(self) -> Frame:
        """The next frame, 1 / FPS seconds on. The first is the starting pose."""
        bodies, props, notices = self._stage.step()
        self.notices += notices
        _inputs.tell(notices)
        first, *others = (
            Frame(positions[0], rotations[0], props, _joints_in(touching), assist, fallen, {})
            for positions, rotations, touching, assist, fallen in bodies
        )
        first.others.update(zip(self.actors[1:], others, strict=False))
        return first

    def select(self, actor: str) -> None:
        """Chooses whom `say`, `click`, `steer`, `push` and `reset` direct; at first, the first of `actors`."""
        self._stage.select(self._scene.actor_named(actor))

    def say(self, sentence: str, seconds: float | None = None) -> None:
        """Replaces the queue. A last action with no goal runs for `seconds`, or until further notice."""
        notices = self._stage.say(sentence, None if seconds is None else _inputs.length(seconds))
        self.notices += notices
        _inputs.tell(notices)

    def click(self, target: str | ArrayLike, to: ArrayLike | None = None) -> None:
        """Walks to a floor point x, z in the current style, or does what suits the prop of that name.

        A seat is sat on, a bed lain on and a bag struck. A box or a ball is picked up, or with `to`, a box is carried
        to that point x, y, z. Anything else is walked to.
        """
        if isinstance(target, str):
            self._stage.click_prop(target, None if to is None else _inputs.vector("to", to, 3))
        elif to is None:
            self._stage.go_to(_inputs.vector("target", target, 2))
        else:
            raise InputError("to: is only for a click on a box")

    def steer(self, direction: ArrayLike | None) -> None:
        """Keeps going along the floor in a direction x, z, until it is None."""
        self._stage.steer([0, 0] if direction is None else _inputs.vector("direction", direction, 2))

    def push(self, impulse: ArrayLike, joint: str = "spine3") -> None:
        """Shoves the part that hangs from a joint, by default the chest, by x, y, z newton seconds."""
        self._stage.push(_inputs.vector("impulse", impulse, 3, _inputs.HARDEST), joint)

    def set_props(self, props: Iterable[Mapping[str, Any]]) -> None:
        """Adds, changes and removes props by name, as a scene file has them. An unchanged one stays where it is."""
        # A scene is refused if a prop stands on the actor's mark, which by now it has left.
        out_of_the_way = {"position": [_inputs.FARTHEST, _inputs.FARTHEST]}
        self._stage.set_props(_inputs.scene_of({"props": list(props), "start": out_of_the_way}, True))

    def reset(self) -> None:
        """Stands the actor up afresh, and empties the queue."""
        self._stage.reset()

    def take(self) -> Take:
        """A copy of all that has been stepped so far."""
        return Take(self._stage.take(), self.notices)


def _joints_in(bits: int) -> tuple[str, ...]:
    return tuple(name for bit, name in enumerate(JOINTS) if bits >> bit & 1)
