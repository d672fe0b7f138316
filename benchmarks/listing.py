"""Listing speed: millions of tours of a small graph, and the first tours of a large one."""

import argparse
import shlex
from collections.abc import Sequence

import eulertrace as et
from harness import EULERTRACE, Run, add_against, agree, header, row, run, seconds, timed

_K7 = "--family complete:7"
_MANY = (
    (_K7, 1_000_000),
    (_K7, 10_000_000),
    *((f"{_K7} {flags}", 3_000_000) for flags in ("--json", "--trails", "--both-ways")),
    (f"{_K7} --by-vertices --up-to-reversal", 3_000_000),
    ("--family torus:6,6", 1_000_000),
)
_LARGE = ("--family torus:224,224", "--family torus:224,224 --json", "--family complete:449")
_LIMIT_FOR_OTHER = 30_000


def piped(command: Sequence[str], flags: str, limit: int, repeats: int) -> Run:
    line = f"{shlex.join(command)} list {flags} --limit {limit} | wc -l"
    result = run(["sh", "-c", line], repeats)
    agree(flags, int(result.stdout), limit)
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_against(parser)
    other = parser.parse_args().against
    header("Flags", "Tours", "Tours a second", "Memory", *["Other build"] * bool(other))
    for flags, limit in _MANY:
        ours = piped(EULERTRACE, flags, limit, 3)
        cells = [f"{limit:,}", f"{limit / ours.seconds:,.0f}", f"{ours.megabytes:.0f} MB"]
        if other:
            theirs = piped(other, flags, _LIMIT_FOR_OTHER, 1)
            cells.append(f"{_LIMIT_FOR_OTHER / theirs.seconds:,.0f}")
        row(f"`{flags}`", *cells)
    limit = 500_000
    time, found = timed(lambda: sum(1 for _ in et.tours(et.families.complete(7), limit=limit)))
    agree("tours", found, limit)
    row("`tours` on K7, in process", f"{limit:,}", f"{limit / time:,.0f}", "", *[""] * bool(other))
    header("First three tours", "Time", *["Other build"] * bool(other))
    for flags in _LARGE:
        runs = [piped(EULERTRACE, flags, 3, 3), *([piped(other, flags, 3, 1)] if other else [])]
        row(f"`{flags}`", *(seconds(each.seconds) for each in runs))


if __name__ == "__main__":
    main()
