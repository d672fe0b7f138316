"""A long table goes through a kernel, and must be read exactly as Python alone reads it."""

import gzip
import io
import random
import sys

import pytest

import random_tables
from eulertrace import InputError, read_graph
from eulertrace._native import bulk_tables
from eulertrace.formats import limits
from eulertrace.formats.options import Reading
from eulertrace.formats.statements import directions
from eulertrace.formats.tables import rows
from eulertrace.formats.tables.stored import StoredRows, stored
from eulertrace.formats.text import decoding

NEVER = 10**9


@pytest.fixture
def both(monkeypatch):
    """What some work gives with the kernel from the second row on, and with no kernel."""

    def run(work):
        results = []
        for least in (1, NEVER):
            monkeypatch.setattr(rows, "_LONG", least)
            monkeypatch.setattr(directions, "_MANY_EDGES", least)
            results.append(work())
        return results

    return run


def split(text, delimiter):
    try:
        return vars(rows.read_rows([text], Reading(delimiter=delimiter)))
    except InputError as error:
        return str(error)


@pytest.mark.parametrize("delimiter", " \t,;|")
def test_any_line_is_split_alike(both, monkeypatch, delimiter):
    monkeypatch.setattr(rows, "SAMPLE", 1)
    rng, taken = random.Random(delimiter), 0
    for _ in range(1500):
        cells = (random_tables.junk(rng, 3) for _ in range(rng.randint(1, 3)))
        line = delimiter.join(rng.choice(("{}", "{}", '"{}"', "'{}'")).format(c) for c in cells)
        fast, slow = both(lambda line=line: split(f"a\n{line}\nb\n", delimiter))
        assert fast == slow, line
        taken += bulk_tables.RowStore(delimiter).take(f"{line}\n".encode(), 0, 1, 9, 99)[0] > 0
    assert 300 < taken < 1200


def test_any_table_is_read_alike(both, monkeypatch, saved):
    monkeypatch.setattr(rows, "SAMPLE", 2)
    monkeypatch.setattr(decoding, "_CHUNK", 50)
    refused = remarked = 0
    for seed in range(300):
        text, options = random_tables.table(seed)
        path = saved(text)
        fast, slow = both(lambda path=path, options=options: random_tables.outcome(path, options))
        assert fast == slow, seed
        refused += isinstance(fast[0][-1], str)
        remarked += bool(fast[1])
    assert 60 < refused < 240
    assert remarked > 15


@pytest.mark.parametrize(
    "text",
    [
        "0 1 1 1\n1 0 1 1\n1 1 0 1\n1 1 1 0\n",
        ",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\n",
        "0 1 1\n1 0 1\n1 1 0\n\n0 2 0\n2 0 2\n0 2 0\n",
        "4 5\n2 3 4\n1 3\n1 2 4\n1 3\n",
        "a b c d\nb a c\nc a b d\nd a c\n",
        "a b,c\nb a,c\nc a,b\n",
        "1 a\n2 b\n3 c\n#\n1 2\n2 3\n",
        "% bip positive\n1 1 2\n1 2\n2 1 3\n",
        "a,b\nb,c # note\nc,a\n",
    ],
)
def test_tables_that_are_no_plain_edge_lists_are_read_alike(both, monkeypatch, saved, text):
    monkeypatch.setattr(rows, "SAMPLE", 1)
    fast, slow = both(lambda: random_tables.outcome(saved(text), {}))
    assert fast == slow


@pytest.mark.parametrize(("what", "most"), [("cells", 2500), ("cells", 2501), ("edges", 1100)])
def test_a_limit_is_passed_on_the_same_line(both, monkeypatch, saved, what, most):
    monkeypatch.setitem(limits.LIMITS, what, most)
    path = saved("1 2\n" * 2000)
    fast, slow = both(lambda: random_tables.outcome(path, {}))
    assert fast == slow
    assert f"line {1251 if what == 'cells' else 1301}: the input passes" in fast[0][0]


def test_a_long_list_in_earnest(read, monkeypatch):
    pairs = [(f"Café {at % 997}", f"Café {at * at % 991}") for at in range(6000)]
    lines = [f'"{u}","{v}",{at}.5\r\n' for at, (u, v) in enumerate(pairs)]
    lines[4000:4000] = ["# the second half\r\n", "\r\n"]
    text = "from,to,km\r\n" + "".join(lines)
    assert isinstance(rows.read_table([text.replace("\r", "")], Reading()).rows, StoredRows)
    graph = read(gzip.compress(text.encode()), weight="km")
    assert (list(graph.edges), graph.weights[-1]) == (pairs, 5999.5)
    monkeypatch.setattr(sys, "stdin", io.StringIO(text))
    assert read_graph("-", weight="km") == graph
    read(text + "café 5,Café 1,1\n", remark="line 6004: 'Café 5' and 'café 5' are read as two")
    with pytest.raises(InputError, match="line 6004: 4 cells where 3"):
        read(text + "Café, 5,Café 1,1\n")
    with pytest.raises(InputError, match="between the edges"):
        read(text.replace("the second half", "directed"))


def test_a_lone_surrogate_stays_a_label(read):
    text = "".join(f"{at % 7} {at % 5}\n" for at in range(1500)) + "1 \ud800\n\ud800 2\n"
    assert read(text.encode("utf-7"), encoding="utf-7", remark="").vertices[-1] == "\ud800"


def test_stored_rows_read_like_a_list():
    plain = [("x" * (at % 11), str(at))[: 1 + at % 2] for at in range(150)]
    kept = StoredRows(stored(plain, ","), range(150))
    for part in (slice(None), slice(3, 140), slice(-5, None), slice(9, 2), slice(None, None, -1)):
        assert list(kept[part]) == plain[part] == kept[part]
        assert [row in kept[part] for row in plain] == [row in plain[part] for row in plain]
    assert (kept[-1], kept[5:][0]) == (plain[-1], plain[5])
    assert plain[::-1] != kept != plain[1:]
    with pytest.raises(IndexError):
        kept[:9][9]


def test_pairs_with_equal_sums_are_not_mirrored():
    assert bulk_tables.mirrored([(0, 1), (2, 2), (1, 0)])
    assert not bulk_tables.mirrored([(0, 1), (0, 4), (2, 0), (3, 0)])
    assert not bulk_tables.mirrored([(2, 2)])


@pytest.mark.parametrize("label", ["(x", "x]", "x;", "x:", "x\x01y", "->", "--", "v1|v2", "v1;v2"])
@pytest.mark.parametrize("place", [254, 255, 599])
def test_one_faulty_label_is_found_among_many(read, label, place):
    pairs = [(f"v{at}", f"v{at + 1}") for at in range(600)]
    pairs[place] = (pairs[place][0], label)
    with pytest.raises(InputError, match=f"line {place + 2}: .* looks like"):
        read("from,to\n" + "".join(f"{u},{v}\n" for u, v in pairs))
