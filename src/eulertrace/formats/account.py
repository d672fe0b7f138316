"""What a reader found and chose, kept so that ``eulertrace info`` can show it."""

from collections.abc import Iterable
from dataclasses import dataclass, field


@dataclass
class Account:
    """It describes the graph that was read last."""

    format: str = ""
    extension: str = ""
    direction: str | None = None
    """What in the input decided the direction, if anything did."""
    header: int | None = None
    """The line that names the columns."""
    used: dict[str, list[str]] = field(default_factory=dict)
    """The columns or edge attributes in each role: vertices, direction, multiplicity, weight."""
    ignored: list[str] = field(default_factory=list)

    def use(self, role: str, name: object) -> None:
        if str(name) not in (names := self.used.setdefault(role, [])):
            names.append(str(name))

    def ignore_the_rest(self, names: Iterable[object]) -> None:
        used = {name.casefold() for names in self.used.values() for name in names}
        self.ignored = [name for name in map(str, names) if name.casefold() not in used]

    def start_next_graph(self) -> None:
        self.direction, self.header, self.used, self.ignored = None, None, {}, []
