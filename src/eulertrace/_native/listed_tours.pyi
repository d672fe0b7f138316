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
        limit: int | None,
    ) -> None: ...
    @property
    def finished(self) -> bool: ...
    def fields(
        self, labels: tuple[Hashable, ...], most: int, /
    ) -> list[tuple[tuple[Hashable, ...], tuple[int, ...], tuple[bool, ...]]]: ...
    def spell(self, words: Sequence[str], graph_number: int | None) -> None: ...
    def lines(self) -> str: ...
