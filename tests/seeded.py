"""What seeds give, and the orders of listing. Run it under a release to write that release's file.

Each case is a command line or a call, and its result is kept as a digest of all that it gives.
"""

import hashlib
import json
import shlex
from functools import partial

from click.testing import CliRunner

import eulertrace as et
from eulertrace.cli import main

STREETS = "examples/streets.dot"
PLAIN = (
    "--family complete:5",
    "--family complete:7 --up-to-reversal",
    "--family complete:5 --trails",
    "--family complete:5 --start 2",
    "--family complete:4 --both-ways",
    "--family debruijn:2,4",
    "--family debruijn:3,2 --trails",
    "--family torus:4,5",
    "--family antiprism:40",
    "--family sierpinski:3",
    "--family dipole:6 --by-vertices",
    "--family torus:2,3 --by-vertices --up-to-reversal",
    "--family torus:2,3 --by-vertices --trails",
    "examples/house.txt --trails",
    "examples/house.txt --start a",
    "examples/house.txt --end a --up-to-reversal",
)
RULED = (
    STREETS,
    f"{STREETS} --trails",
    f"{STREETS} --start c",
    f"{STREETS} --forbid examples/no_turns.csv",
    f"{STREETS} --forbid examples/no_turns.csv --trails",
    f"{STREETS} --forbid examples/no_turns.csv --undirected",
    "examples/house.txt --forbid examples/no_turns.csv --trails",
    "--family complete:5 --both-ways --turns no-u-turn",
    "--family torus:2,4 --turns no-u-turn",
    "--family cocktail:3 --turns a-trail",
    "--family cocktail:3 --turns a-trail --up-to-reversal",
    "--family cocktail:3 --turns a-trail --trails",
    "--family antiprism:6 --turns non-crossing",
    "--family dipyramid:6 --turns non-crossing --start 0",
)
COMMANDS = (
    *(f"list {each} --limit 300 --json" for each in (*PLAIN, *RULED)),
    *(f"sample {each} -n 20 --seed 7 --json" for each in (*PLAIN, *RULED)),
    "sequences examples/sequences.fa -k 1 --shuffle 5 --seed 7",
    "sequences examples/sequences.fa -k 2 --shuffle 5 --seed 7",
    "sequences examples/sequences.fa -k 3 --shuffle 5 --seed 7 --circular",
    "sequences examples/masked.fa -k 2 --shuffle 5 --seed 7 --keep-masks",
    "structures examples/plastid.gfa --list",
    "structures examples/plastid.gfa --sample 20 --seed 7",
    "structures examples/plastid.gfa --copies examples/copies.csv --list",
)

_TORUS = et.families.torus(4, 4).edges
_KNOT = [(0, 0), (0, 1), (1, 0), (1, 2), (2, 2), (2, 1), (1, 3), (3, 0), (0, 4), (4, 1)]
QUESTIONS = {
    "loops and parallel edges": (_KNOT, {}),
    "loops, as arcs both ways": (_KNOT, {"both_ways": True}),
    "loops, and a forbidden turn": (_KNOT, {"forbid": [(0, 1, 2)]}),
    "one one-way edge": (et.Graph(_TORUS, one_way=[True] + [False] * 31), {}),
    "one forbidden turn": (et.families.complete(7), {"forbid": [(0, 1, 2)]}),
    "a turn forbidden both ways": (
        et.families.complete(5),
        {"forbid": [(0, 1, 2), (2, 1, 0)], "up_to_reversal": True},
    ),
    "a digraph with a forbidden turn": (
        et.families.complete(4),
        {"both_ways": True, "forbid": [(0, 1, 2)]},
    ),
    "a function of turns": (_TORUS, {"turns": lambda a, _, b: (a + b) % 5 > 0}),
}
_GENOME = "".join("ACGT"[at * at % 11 % 4] + "ACGT"[at % 7 % 4] for at in range(150))


def _printed(command):
    result = CliRunner().invoke(main, shlex.split(command), catch_exceptions=False)
    assert result.exit_code == 0, (command, result.stderr)
    if "--json" not in command:
        return result.stdout.splitlines()
    # A later release may add keys.
    records = map(json.loads, result.stdout.splitlines())
    return [[each[key] for key in ("vertices", "edges", "forward")] for each in records]


def _steps(function, *arguments, **keywords):
    return [[t.vertices, t.edges, t.forward] for t in function(*arguments, **keywords)]


CASES = {
    **{command: partial(_printed, command) for command in COMMANDS},
    **{
        f"tours: {name}": partial(_steps, et.tours, graph, limit=300, **keywords)
        for name, (graph, keywords) in QUESTIONS.items()
    },
    **{
        f"sample: {name}": partial(_steps, et.sample, graph, 20, seed=7, **keywords)
        for name, (graph, keywords) in QUESTIONS.items()
    },
    "shuffle_sequences": partial(et.shuffle_sequences, _GENOME, 4, 5, seed=7),
    "shuffle_sequences: a period": partial(
        et.shuffle_sequences, "AACGT" * 6, 2, 5, circular=True, seed=7
    ),
    "shuffle_many": lambda: list(
        et.shuffle_many([_GENOME, _GENOME[::-1], "GATTACA"], 3, 2, seed=7)
    ),
}


def digest(case):
    result = CASES[case]()
    assert result, case
    return hashlib.sha256(json.dumps(result).encode()).hexdigest()[:16]


if __name__ == "__main__":
    print(json.dumps({case: digest(case) for case in CASES}, indent=1))
