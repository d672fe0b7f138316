from collections.abc import Hashable, Sequence

class TourLister:
    def __init__(
        self,
        n: int,
        ends: Sequence[tuple[int, int]],
        directed: bool,
        trails: bool,
        up_to_reversal: bool,
        by_vertices: bool,
        base: int | None,
        open_starts: Sequence[int],
    ) -> None: ...
    @property
    def finished(self) -> bool: ...
    def batch(self, most: int, /) -> bytes: ...

class FieldMaker:
    def __init__(
        self, ends: Sequence[tuple[int, int]], labels: tuple[Hashable, ...], /
    ) -> None: ...
    def fields(
        self, darts: bytes, /
    ) -> list[tuple[tuple[Hashable, ...], tuple[int, ...], tuple[bool, ...]]]: ...

class LineMaker:
    def __init__(
        self, ends: Sequence[tuple[int, int]], words: Sequence[str], graph_number: int | None
    ) -> None: ...
    @property
    def room(self) -> int: ...
    def lines(self, darts: bytes, /) -> str: ...
