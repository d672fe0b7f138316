"""What a reader found and chose, kept so that the command line can show it."""

from collections.abc import Iterable

from eulertrace.graph import Graph, kind_of


class Account:
    """It describes the graph that was read last."""

    def __init__(self, format: str = "", direction: str | None = None) -> None:
        self.format = format
        self.extension = ""
        self.layout = ""
        """How the lines of a table were understood. Other formats have only one way."""
        self.direction = direction
        """What in the input decided the direction, if anything did."""
        self.header: int | None = None
        """The line that names the columns."""
        self.used: dict[str, list[str]] = {}
        """The columns or attributes in each role: vertices, direction, multiplicity, weight."""
        self.ignored: list[str] = []

    def use(self, role: str, name: object) -> None:
        if str(name) not in (names := self.used.setdefault(role, [])):
            names.append(str(name))

    def ignore_the_rest(self, names: Iterable[object]) -> None:
        used = {name.casefold() for names in self.used.values() for name in names}
        self.ignored = [name for name in map(str, names) if name.casefold() not in used]

    def start_next_graph(self) -> None:
        self.direction, self.header, self.used, self.ignored = None, None, {}, []


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def described(graph: Graph) -> str:
    vertices = counted(graph.n, "vertex", "vertices")
    return f"{vertices}, {counted(graph.m, 'edge')}, {kind_of(graph)}"
