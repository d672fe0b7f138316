"""Copy numbers: fitted to depths, or stated."""

import random
import subprocess
import sys
import time
from itertools import product

import pytest

import eulertrace as et
from assemblies import copies_of, gfa, links_of, repeats, small_case
from eulertrace.applications.structures import program
from eulertrace.applications.structures.balance import Balance, Wish
from eulertrace.applications.structures.gfa import read_gfa
from eulertrace.runtime import child

# The lengths, depths and links of the two organelles of Ailanthus altissima, as MBG assembled
# them. From the examples of tolkit/gfatk (MIT licence).
PLASTID = (
    {2: 239.5, 5: 4130.5, 8: 4703.43, 10: 4805.88, 20: 4546.4, 21: 9238.25},
    {2: 14316, 5: 14318, 8: 46183, 10: 55971, 20: 32435, 21: 26818},
    "2+,10+ 2-,8+ 5+,10+ 5-,8+ 8+,21+ 8-,2+ 8-,5+ 10+,21+ 10-,2- 10-,5- 20+,21- 20-,21- 21+,20-"
    " 21+,20+ 21-,8- 21-,10-",
)
MITOCHONDRION = (
    {3: 173, 4: 396.493, 7: 156, 14: 170.5, 15: 171.5, 18: 386.613},
    {3: 9250, 4: 459843, 7: 9102, 14: 9180, 15: 9167, 18: 210434},
    "3+,18- 3-,18+ 4+,14+ 4+,15+ 4-,7+ 4-,14- 7+,18+ 7-,4+ 14+,4+ 14-,4- 15+,18- 15-,4- 18+,3-"
    " 18+,15- 18-,3+ 18-,7-",
)
BUBBLE = [*links_of(["a+", "x+"]), *links_of(["a+", "y+"])]


def organelle(depths, lengths, links):
    return gfa(depths, [tuple(link.split(",")) for link in links.split()], lengths=lengths)


def test_the_organelles_of_ailanthus(assembly):
    (plastid, mitochondrion), remarks = assembly(organelle(*PLASTID) + organelle(*MITOCHONDRION))
    assert plastid.copies == {"2": 0, "5": 1, "8": 1, "10": 1, "20": 1, "21": 2}
    assert list(plastid.structures()) == ["5+,10+,21+,20+,21-,8-", "5+,10+,21+,20-,21-,8-"]
    assert mitochondrion.copies == {"3": 1, "4": 2, "7": 1, "14": 1, "15": 1, "18": 2}
    assert (plastid.count(verify=True), mitochondrion.count(verify=True), remarks) == (2, 1, "")
    assert 4100 < plastid.unit_depth < 4900


@pytest.mark.parametrize("seed", range(4))
def test_noise_and_strays_do_not_move_the_fit(assembly, seed):
    rng = random.Random(seed)
    circle = repeats(4, seed, copies=2 + seed % 2)
    copies, links = copies_of(circle), links_of(circle)
    depths = {name: 0.01 * rng.gauss(n, 0.1 * n**0.5) for name, n in copies.items()}
    for stray in (f"s{i}" for i in range(20)):
        copies[stray], depths[stray] = 0, 0.01 * rng.uniform(0.02, 0.08)
        links += [(rng.choice(circle), f"{stray}+"), (f"{stray}+", rng.choice(circle))]
    assert assembly(gfa(depths, links))[0][0].copies == copies


def test_a_deep_tandem_repeat_is_not_taken_for_the_unit(assembly):
    circle = ["a+", *["t+"] * 50, "b+", "c+"]
    depths, lengths = {"a": 30, "t": 1500, "b": 30, "c": 30}, dict.fromkeys("abc", 30_000)
    (made,), _ = assembly(gfa(depths, links_of(circle), lengths=lengths | {"t": 9000}))
    assert made.copies == copies_of(circle)


def test_strays_that_outnumber_the_genome_are_not_taken_for_the_unit(assembly):
    strays = {f"s{i}": 4 + i / 10 for i in range(6)}
    links = [link for name in strays for link in links_of(["a+", f"{name}+"])] + links_of(["a+"])
    lengths = dict.fromkeys(strays, 10_000) | {"a": 150_000}
    (made,), _ = assembly(gfa(strays | {"a": 100}, links, lengths=lengths))
    assert made.copies == dict.fromkeys(strays, 0) | {"a": 1}


def balances(demands, links):
    if not (ends := [end for end, n in enumerate(demands) if n]):
        return True
    for other in links[ends[0]]:
        rest = list(demands)
        rest[ends[0]] -= 1
        rest[other] -= 1
        if rest[other] >= 0 and balances(rest, links):
            return True
    return False


def test_the_nearest_and_its_rival_agree_with_brute_force(tmp_path):
    rivals = 0
    for seed in range(24):
        rng = random.Random(seed)
        copies, links, palindromes = small_case(seed)
        (path := tmp_path / "graph.gfa").write_text(gfa(copies, links, palindromes))
        graph = read_gfa(path, None)
        wishes = [Wish(rng.uniform(0, 2.4), rng.uniform(1, 4), 0, 2) for _ in copies]
        options = [
            each
            for each in product(range(3), repeat=len(copies))
            if any(each) and balances([n for n in each for _ in "se"], graph.neighbours)
        ]
        ranked = sorted((sum(map(Wish.cost, wishes, each)), each) for each in options)
        balance = Balance(graph, time.monotonic() + 1000)
        assert balance.nearest(wishes) == (ranked[0][1] if ranked else None)
        if ranked:
            near = [each for cost, each in ranked[1:2] if cost < ranked[0][0] + 2]
            assert balance.rival(wishes, ranked[0][1], 2) == next(iter(near), None)
            rivals += len(near)
    assert rivals > 3


def test_poor_and_doubtful_fits_are_remarked_on(assembly):
    (made,), remarks = assembly(gfa({"a": 100, "x": 52, "y": 48}, BUBBLE))
    assert (made.copies, remarks) == ({"a": 2, "x": 1, "y": 1}, "")
    chain = links_of(["a+", "b+", "c+", "d+", "x+"]) + links_of(["d+", "y+", "a+"])[:2]
    (made,), remarks = assembly(gfa(dict.fromkeys("abcd", 100) | {"x": 103, "y": 97}, chain))
    assert (made.copies["x"], made.copies["y"]) == (1, 0)
    assert "fit poorly at y (depth for 0.97, given 0)" in remarks
    assert "doubtful: x = 0 (not 1) and y = 1 (not 0) would fit nearly as well" in remarks


def test_stated_copies_overrule_and_the_rest_follow(assembly):
    text = organelle(*PLASTID)
    (made,), remarks = assembly(text, copies={2: 1})
    assert (made.copies["2"], made.copies["5"], made.count()) == (1, 0, 2)
    assert "poorly at 5 " in remarks
    (made,), _ = assembly(text, copies={"21": 4})
    assert made.copies == {"2": 0, "5": 2, "8": 2, "10": 2, "20": 2, "21": 4}
    (made,), remarks = assembly(text, copies={"21": 1})
    assert (made.count(), "no copy numbers balance" in remarks) == (0, True)
    assert "of 21 (1 copy)" in made.reason()


def test_segments_without_depth(assembly):
    text = gfa(dict.fromkeys("axy", 1), BUBBLE).replace("\tDP:f:1", "")
    with pytest.raises(et.InputError, match=r"graph.gfa: no segment has a depth.*copies="):
        assembly(text)
    (made,), remarks = assembly(text, copies={"a": 2})
    assert (made.copies, made.unit_depth) == ({"a": 2, "x": 1, "y": 1}, None)
    assert "no depth for x and y" in remarks


def test_a_linear_component_has_no_copies(assembly):
    (line, ring), _ = assembly(gfa({"a": 9, "b": 9, "c": 70}, [("a+", "b+"), ("c-", "c-")]))
    assert (line.copies, line.count(), ring.copies, ring.count()) == (
        {"a": 0, "b": 0},
        0,
        {"c": 1},
        1,
    )
    assert "no link at the start of a and the end of b" in line.reason()


@pytest.mark.parametrize(
    "text",
    [
        "a 4\nx 3.000000e+00\ny 1\n",
        "\ufeffsegment,depth,copies\r\na,9.5,4\r\nx,1,3\r\ny,1,1\r\n",
        "# by eye\nCopy number;Name\n4.0;a\n\n3;x\n1;y\n1;y",
        "utg\thow many\na\t4\nx\t3\ny\t1\n",
    ],
)
def test_files_of_copies(assembly, tmp_path, text):
    (path := tmp_path / "copies").write_bytes(text.encode())
    (made,), _ = assembly(gfa(dict.fromkeys("axy", 1), BUBBLE), copies=path)
    assert made.copies == {"a": 4, "x": 3, "y": 1}


@pytest.mark.parametrize(
    ("copies", "message"),
    [
        ("a 1\nb 1\n", "copies: line 2: the graph has no segment 'b'"),
        ("b 1\na 1\n", "line 1: the graph has no segment 'b'"),
        ("a two\nx 1\n", "line 1: segment 'a': expected a whole number, got 'two'"),
        ("segment,copies\n", "there is no row"),
        ("a 1,000\nx 1\n", "line 1"),
        ("a 1.5\n", "expected a whole number, got '1.5'"),
        ("a 1\nx -1\n", "line 2: segment 'x': expected a whole number from 0 up"),
        ("a 1\na 2\n", "line 2: segment 'a' was given 1 before"),
        ("a 30 1\n", "line 1: expected a segment and its copies"),
        ("segment depth\na 30\n", "line 1: the column 'depth' is not of copies"),
        ("a 1000001\n", "the greatest supported value is 1000000"),
        ({"a": 1.5}, "copies: segment 'a': expected a whole number"),
        ([1, 2], "expected a mapping or the path of a file"),
    ],
)
def test_bad_copies(assembly, tmp_path, copies, message):
    if isinstance(copies, str):
        (tmp_path / "copies").write_text(copies)
        copies = tmp_path / "copies"
    with pytest.raises(et.InputError, match=message):
        assembly(gfa(dict.fromkeys("axy", 1), BUBBLE), copies=copies)


def test_the_fit_keeps_to_its_time(assembly, monkeypatch, tmp_path):
    (failing := tmp_path / "failing.py").write_text("exit('no memory')")
    circle = repeats(20, 0)
    rng = random.Random(0)
    text = gfa({name: rng.uniform(10, 300) for name in copies_of(circle)}, links_of(circle))
    with pytest.raises(et.BudgetError, match="not fitted in time"):
        assembly(text, max_time=1e-9)
    monkeypatch.setattr(program, "_SECONDS_IN_PROCESS", 0)
    monkeypatch.setattr(child, "__file__", str(failing))
    with pytest.raises(et.BudgetError, match=r"code 1 .*\(no memory\)"):
        assembly(text)


def test_a_long_program_is_solved_in_a_child(monkeypatch):
    monkeypatch.setattr(program, "_SECONDS_IN_PROCESS", 0)
    coins = program.Program()
    coins.require({coins.variable(0, 99, 1): value for value in (7, 11, 17)}, 53, 53)
    assert list(coins.solve(time.monotonic() + 1000).round()) == [2, 2, 1]


FORKED = """
import os, signal, time
from scipy.optimize import milp
from eulertrace.applications.structures.program import Program
milp([1], integrality=[1], options={"threads": 4})
if not os.fork():
    signal.alarm(60)
    coins = Program()
    for values, total in ((31, 47, 59, 71, 83), 1009), ((7, 11, 17), 53):
        coins.require({coins.variable(0, 99, 1): value for value in values}, total, total)
    print(round(sum(coins.solve(time.monotonic() + 1000))), flush=True)
    os._exit(0)
os.wait()
"""


def test_a_fit_in_a_fork_of_a_process_that_has_used_highs():
    done = subprocess.run([sys.executable, "-c", FORKED], capture_output=True, text=True)
    assert done.stdout == "20\n"


def test_a_clear_fit_does_not_load_scipy(tmp_path):
    (path := tmp_path / "both.gfa").write_text(organelle(*PLASTID) + organelle(*MITOCHONDRION))
    code = "import sys, eulertrace as e; e.read_assembly(sys.argv[1]); exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code, path]).returncode == 0


@pytest.mark.parametrize(("flank", "remarked"), [(500_000, True), (50, False)])
def test_leaving_out_much_of_what_was_read_gets_a_remark(assembly, flank, remarked):
    links = [("a+", "r+"), ("r+", "r+"), ("r+", "c+")]
    lengths = {"a": flank, "r": 500, "c": flank}
    (made,), remarks = assembly(gfa({"a": 40, "r": 120, "c": 41}, links, lengths=lengths))
    assert made.copies == {"a": 0, "r": 1, "c": 0}
    assert ("100% of the bases that were read, with 0 copies of c and a" in remarks) == remarked
    assert bool(remarks) == remarked
