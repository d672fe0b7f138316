"""Small tables that come with an option, such as the files of --forbid and --copies."""

import re
from collections.abc import Sequence

from eulertrace.formats.options import Reading
from eulertrace.formats.tables.rows import Table, read_rows
from eulertrace.formats.text.decoding import Path, limited, read_bytes, text_blocks


def read_side_table(path: Path, encoding: str | None = None) -> Table:
    """The file's rows, split as those of an edge list are. There may be none."""
    return read_rows(limited(path, text_blocks(read_bytes(path), encoding)), Reading())


def columns_titled(titles: Sequence[str], patterns: Sequence[str]) -> list[int] | None:
    """For each pattern, the column whose title it matches. None unless each matches just one."""
    found = [
        [at for at, title in enumerate(titles) if title and re.fullmatch(pattern, title)]
        for pattern in patterns
    ]
    return [at for (at,) in found] if all(len(each) == 1 for each in found) else None
