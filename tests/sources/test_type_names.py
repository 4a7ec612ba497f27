"""Two types of one name break the one-definition rule, and the linker then mixes their members in silence."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# clang-format puts all that belongs directly to a namespace at the start of a line.
OPENING = re.compile(r"namespace ?([\w:]*) \{(?: +//.*)?$")
DEFINITION = re.compile(
    r"(?:struct|class|union|enum class|enum) (?:\[\[\w+\]\] )?([\w:]+)(?: final)?(?: : [^;]*$| : .*\{| \{|$)"
)


def linked_types(source: str) -> Iterator[str]:
    """The full names of the types that other files could clash with."""
    spaces: list[str] = []
    for line in source.splitlines():
        if opening := OPENING.match(line):
            spaces.append(opening[1])
        elif line.startswith("}  // namespace"):
            spaces.pop()
        elif (definition := DEFINITION.match(line)) and all(spaces):
            yield "::".join([*spaces, definition[1]])


def test_the_scan_finds_definitions_alone() -> None:
    lines = ["namespace a::b {", "struct Ahead;", "namespace {", "struct Own {};", "}  // namespace", "struct One {"]
    lines += ["  struct Inner {};", "};", "class Two final : public One {};", "enum class Three : int { X };"]
    lines += ["class One::Four {", "};", "}  // namespace a::b"]
    assert list(linked_types("\n".join(lines))) == ["a::b::One", "a::b::Two", "a::b::Three", "a::b::One::Four"]


def test_no_two_types_of_the_program_share_a_name() -> None:
    places = defaultdict(list)
    for folder in ("app", "core", "render", "ui", "train"):
        for path in (*(ROOT / folder).rglob("*.h"), *(ROOT / folder).rglob("*.cpp")):
            for name in linked_types(path.read_text()):
                places[name].append(str(path.relative_to(ROOT)))
    assert places["understudy::Stage"] == ["core/director/stage.h"]
    assert {name: paths for name, paths in places.items() if len(paths) > 1} == {}
