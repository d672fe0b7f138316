"""Each flag that an error advises must give the graph that the error describes."""

import json
import random
import re
import shlex

import pytest

ADVICE = re.compile(r"(?:; use|, or) (--.*?) if [^()]*\(([^()]*)\)")
DOUBTS = [
    "Stadt,Ziel\na,b\nb,c\nc,a\n",
    "u v\nv w\nw u\n",
    "0 1\n1 0\n",
    "0 1 1\n0 0 1\n0 0 0\n",
    "0 0.5 1\n0.5 0 1\n1 1 0\n",
    "1 2\n2 3\n3 01\n",
    "1: 2 3\n2: 3\n",
    "1 -> 2 3\n2 -> 3 1\n3 -> 1 2\n",
    "4 3 5\n2 1 5\n3 2 5\n4 3 5\n",
    "a knows b\nb knows c\nc knows a\n",
    "a b\nb c Main Street\nc a\n",
    "a;b\nb;c;d\ne\nf;a;g;h\n",
    "id,pick1,pick2\n1,2,4\n2,3,\n3,1,\n4,5,\n5,1,\n",
    "from,to,multiplicity\na,b,3\n",
    "from,to,oneway\na,b,reversible\nb,a,yes\n",
    "%%MatrixMarket matrix coordinate integer general\n2 2 2\n1 2 3\n2 1 3\n",
    '<graphml><graph><edge source="0" target="1" isDirect="true"/></graph></graphml>',
]


def followed(cli, text):
    """How many pieces of advice the text gets. Each is followed on the command line."""
    refusal = cli("info", "-", stdin=text)
    advice = ADVICE.findall(refusal.stderr) if refusal.exit_code else []
    for flags, promised in advice:
        result = cli("info", "-", "--json", *shlex.split(flags), stdin=text)
        assert result.exit_code == 0, (text, flags)
        first, *more = map(json.loads, result.stdout.splitlines())
        kind = "mixed" if "one_way" in first else "directed" if first["directed"] else "undirected"
        several = f"{len(more) + 1} graphs, the first with " if more else ""
        found = rf"{several}{first['n']} vert(ex|ices), {first['m']} edges?, {kind}"
        assert re.fullmatch(found, promised), (text, flags)
    return len(advice)


@pytest.mark.parametrize("text", DOUBTS)
def test_advice_gives_what_it_promises(cli, text):
    assert followed(cli, text)


def test_advice_on_damaged_files_gives_what_it_promises(cli):
    rng, total = random.Random(1), 0
    for text in DOUBTS * 20:
        at = rng.randrange(len(text))
        damaged = text[:at] + rng.choice(["", " 2", ",x", "\n", "\n3 1\n"]) + text[at + 1 :]
        total += followed(cli, damaged)
    assert total > 100


def test_a_flag_that_leads_to_another_error_is_not_advised(cli):
    assert "--columns 1,2" in cli("count", "-", stdin="a b\nb c Main Street\nc a\n").stderr
    damaged = "a b\nb c Main Street\nc (a\n"
    assert cli("count", "-", "--columns", "1,2", stdin=damaged).exit_code == 2
    assert "--columns 1,2 if" not in cli("count", "-", stdin=damaged).stderr
