"""Tours under rules: how fast they are listed, and whether listing and sampling keep to limits."""

import shlex
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import eulertrace as et
from harness import EULERTRACE, Run, agree, header, row, run, seconds, timed

_STREETS = shlex.quote(str(Path(__file__).parents[1] / "examples/streets.dot"))
_TURNS = {"one": "0 1 2\n", "both": "0 1 2\n2 1 0\n"}
_LISTED = (
    "--family torus:4,4 --forbid {one}",
    "--family torus:4,4 --forbid {one} --trails",
    "--family torus:4,4 --forbid {both} --up-to-reversal",
    "--family torus:5,5 --forbid {one} --json",
    "--family torus:6,6 --forbid {one}",
    "--family complete:7 --forbid {one}",
)
_LIMITED = (
    (f"sample {_STREETS} -n", 60_000),
    ("sample --family complete:7 -n", 100_000),
    ("sample --family torus:5,5 --forbid {one} -n", 50_000),
    ("list --family torus:5,5 --forbid {one} --limit", 500_000),
    ("list --family torus:6,6 --forbid {one} --limit", 300_000),
)
_TOURS = 500_000


def piped(arguments: str, lines: int) -> Run:
    result = run(["sh", "-c", f"{shlex.join(EULERTRACE)} {arguments} {lines} | wc -l"])
    agree(arguments, int(result.stdout), lines)
    return result


def shown(arguments: str) -> str:
    return f"`{arguments.replace(_STREETS, 'examples/streets.dot').format(one='T', both='TT')}`"


def commands(files: dict[str, str]) -> None:
    header("`list`, with start-up", "Tours a second", "Memory")
    for flags in _LISTED:
        found = piped(f"list {flags.format(**files)} --limit", _TOURS)
        row(shown(flags), f"{_TOURS / found.seconds:,.0f}", f"{found.megabytes:.0f} MB")
    header("With `--max-memory 50M`", "Time", "Memory")
    for arguments, lines in _LIMITED:
        found = piped(arguments.format(**files).replace(" ", " --max-memory 50M ", 1), lines)
        row(shown(f"{arguments} {lines}"), seconds(found.seconds), f"{found.megabytes:.0f} MB")


def refused(ask: Callable[..., object]) -> bool:
    try:
        ask(max_time=0.2)
    except et.BudgetError:
        return True
    return False


def many_terms(n: int = 450) -> None:
    straight = [((v - s) % n, v, (v + s) % n) for v in range(n) for s in (1, 2, -1, -2)]
    tours = et.TourSet(et.families.circulant(n, 1, 2), trails=True, forbid=straight)
    header(f"Trails of circulant:{n},1,2 with no straight turn, `max_time=0.2`", "Refused after")
    for name in ("count", "sample"):
        time, was_refused = timed(partial(refused, getattr(tours, name)))
        agree(name, was_refused, True)
        row(f"`{name}`", seconds(time))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name, text in _TURNS.items():
            Path(folder, name).write_text(text)
        commands({name: shlex.quote(str(Path(folder, name))) for name in _TURNS})
    many_terms()


if __name__ == "__main__":
    main()
