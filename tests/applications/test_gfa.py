"""Reading GFA, and writing a structure's sequence."""

import gzip
import random

import pytest

import eulertrace as et

LINKS = "L a + r + 0M\nL r + b + 0M\nL b + r - 0M\nL r - a + 0M\n"


def tabbed(text):
    return text.replace(" ", "\t")


def reverse_complement(bases):
    return bases[::-1].translate(str.maketrans("ACGT", "TGCA"))


def plastid(tags, extra=""):
    """``tags`` makes the rest of a segment's line from its depth. Each has 5 bases."""
    segments = (f"S {name} {tags(depth)}\n" for name, depth in {"a": 30, "r": 60, "b": 30}.items())
    return tabbed("".join(segments) + LINKS + extra)


PLAIN = plastid(lambda d: f"AACCG DP:f:{d}")


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(plastid(lambda d: f"AACCG DP:f:{d} KC:i:7", "P p a+,r+ *\n"), id="SPAdes"),
        pytest.param(plastid(lambda d: f"AACCG KC:i:{5 * d}"), id="older SPAdes"),
        pytest.param(plastid(lambda d: f"AACCG LN:i:5 dp:f:{d}.0 LB:z:x"), id="Unicycler"),
        pytest.param(plastid(lambda d: f"AACCG dp:i:{d}").replace("0M", "0M\tRC:i:9"), id="Flye"),
        pytest.param(plastid(lambda d: f"AACCG ll:f:{d} FC:f:1.6e+06", "L r - a - 0M\n"), id="MBG"),
        pytest.param(plastid(lambda d: f"* LN:i:5 KC:i:1 SC:f:{d}.000"), id="oatk"),
        pytest.param(plastid(lambda d: f"* LN:i:5 rd:i:{d}", "A a 0 + x/1 0 5\n"), id="hifiasm"),
        pytest.param(plastid(lambda d: f"* RC:i:{5 * d} LN:i:5 SC:Z:x"), id="read counts"),
        pytest.param(plastid(lambda d: f"* FC:i:{5 * d} LN:i:5", "W s 0 c 0 5 >a\n"), id="walks"),
        pytest.param("".join(reversed(PLAIN.splitlines(True))), id="links first"),
        pytest.param("H\tVN:Z:1.2\r\n# c\r\n\r\n" + PLAIN.replace("\n", "\t\r\n"), id="CRLF"),
        pytest.param(PLAIN.replace("\t", "  ").replace("0M", "*"), id="spaces"),
        pytest.param(PLAIN.replace("\t0M", ""), id="no overlaps"),
        pytest.param(PLAIN.replace("AACCG", ""), id="empty sequences"),
        pytest.param(PLAIN.replace("AACCG", "NNNN"), id="unknown bases"),
        pytest.param(gzip.compress(PLAIN.encode(), mtime=0), id="gzip"),
        pytest.param(PLAIN.encode("utf-16"), id="UTF-16"),
    ],
)
def test_what_assemblers_write(assembly, text):
    (made,), remarks = assembly(text)
    assert (made.depths, made.copies) == ({"a": 30, "r": 60, "b": 30}, {"a": 1, "r": 2, "b": 1})
    assert (made.count(), remarks) == (2, "")


@pytest.mark.parametrize(
    ("extra", "remark"),
    [
        ("J a + b + 100\n", "line 8: jumps (J) are ignored"),
        ("C a + b + 0 5M\n", "line 8: containments (C) are ignored"),
        ("L r - a - 1M\n", "lines 4 and 8 give one link two overlaps"),
        ("S z * LN:i:5 KC:i:50\n", "several tags, whose scales may differ: DP (line 1) and KC"),
    ],
)
def test_remarks(assembly, extra, remark):
    components, remarks = assembly(PLAIN + tabbed(extra))
    assert (components[0].count(), remark in remarks) == (2, True)


def test_a_palindrome_that_is_linked_at_one_end(assembly):
    text = "S a AAC DP:f:60\nS p gaATTC DP:f:30\nS q AT DP:f:30\nL a + p + 0M\nL a - q + 0M\n"
    (made,), remarks = assembly(tabbed(text))
    assert list(made.structures()) == ["a+,p+,a-,q+"]
    assert made.sequence("a+,p+,a-,q+") == "AACgaATTCGTTAT"
    assert "has each of its links at both ends: p and q" in remarks


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "there is no segment"),
        ("H VN:Z:2.0\n", "line 1: this is GFA 2"),
        ("S a 5 AACCG\n", "line 1: this is GFA 2"),
        ("S a *\nE e a+ a+ 0 1 0 1 *\n", "line 2: this is GFA 2"),
        (">EDGE_1_length_5_cov_2.0:EDGE_2_length_5_cov_3.0';\nAACCG\n", "line 1: this is FASTG"),
        (">contig\nAACCG\n", "line 1: this is FASTA"),
        ("0 1\n1 0\n", "line 1: expected a line of GFA 1"),
        ("S a *\nl a + a + 0M\n", "line 2: expected a line of GFA 1"),
        ("S a\n", "line 1: a segment needs"),
        ("S a DP:f:3\n", "line 1: expected a sequence"),
        ("S a *\nS a *\n", "line 2: the segment 'a' is already on line 1"),
        ("S a AC LN:i:5\n", "line 1: LN says 5, but the sequence has 2"),
        ("S a * DP:f:nan\n", "line 1: DP: expected a number"),
        ("S a * DP:f:-1\n", "line 1: DP: expected a number"),
        ("S a * DP:f:1,5\n", "line 1: DP: expected a number"),
        ("S a * DP:f:1 DP:f:2\n", "line 1: the tag 'DP' has two values"),
        ("S a * 30\n", "line 1: expected a tag"),
        ("L a + b + 0M\nS a *\n", "line 1: the link names 'b', which has no S line"),
        ("S a *\nL a + a\n", "line 2: expected a link"),
        ("S a *\nL a + a + 55\n", "line 2: expected an overlap"),
        ("S a *\nL a + a + 0M L a + a - 0M\n", "line 2: expected a tag"),
    ],
)
def test_errors_name_the_line(assembly, text, message):
    with pytest.raises(et.InputError, match=f"graph.gfa: {message}"):
        assembly(tabbed(text))


@pytest.mark.parametrize("seed", range(10))
def test_the_sequence_is_the_genome_that_was_cut_up(assembly, seed):
    rng = random.Random(seed)
    size = rng.randint(1, 5)
    genome = "".join(rng.choices("ACGT", k=30 * size))
    overlaps, signs = rng.choices(range(12), k=size), ["+", *rng.choices("+-", k=size - 1)]
    lines = []
    for i, (overlap, sign) in enumerate(zip(overlaps, signs, strict=True)):
        bases, j = (genome * 2)[30 * i : 30 * i + 30 + overlap], (i + 1) % size
        lines.append(f"S {i} {bases if sign == '+' else reverse_complement(bases)} DP:f:9\n")
        lines.append(f"L {i} {sign} {j} {signs[j]} {overlap}M\n")
    (made,), _ = assembly(tabbed("".join(lines)))
    (path,) = made.structures()
    assert made.sequence(path) == genome


def circle(assembly, *overlaps, bases="ACGTTTTACCGT"):
    links = "".join(f"L a + a + {overlap}\n" for overlap in overlaps)
    return assembly(tabbed(f"S a {bases} DP:f:9\n{links}"))[0][0]


def test_overlaps_with_gaps_and_two_overlaps_of_which_one_matches(assembly):
    assert circle(assembly, "2M1D2M").sequence("a+") == "ACGTTTT"
    assert circle(assembly, "2M1D2M").sequence("a-") == "ACGGTAAA"
    assert circle(assembly, "1X3=").sequence("a+") == "ACGTTTTA"
    assert circle(assembly, "5M", "2M1D2M", "*").sequence("a+") == "ACGTTTT"


@pytest.mark.parametrize(
    ("overlaps", "bases", "path", "message"),
    [
        (["4M"], "ACGTTCCGT", "a+", r"line 2: the overlap from a\+ to a\+ does not match: 1 of"),
        (["*"], "AAC", "a+", "line 2: .* is not stated"),
        (["4M"], "AAC", "a+", "line 2: .* is longer than a segment"),
        (["1S1M"], "AAC", "a+", "line 2: .* has N, S, H or P"),
        (["1M", "2M"], "AACAA", "a+", "line 2: .* by 1 bases, and by 2 on line 3"),
        (["0M"], "*", "a+", "line 1: segment 'a' has no sequence"),
        (["0M"], "AAC", "a+,a-", r"no link leads from a\+ to a-"),
        (["0M"], "AAC", "a+,b+", r"'b\+' is not a segment"),
    ],
)
def test_a_sequence_is_never_guessed(assembly, overlaps, bases, path, message):
    made = circle(assembly, *overlaps, bases=bases)
    assert made.count() == 1
    with pytest.raises(et.InputError, match=message):
        made.sequence(path)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("S b AAAAA dp:f:3\nL b + b + 5M\n", "leave no base"),
        ("S a+,b ACGG dp:f:3\nL a+,b + a+,b + 0M\n", "a segment is named"),
    ],
)
def test_a_circle_that_cannot_be_spelled_is_refused(assembly, text, cause):
    (made,), _ = assembly(text)
    (path,) = made.structures()
    with pytest.raises(et.InputError, match=cause):
        made.sequence(path)
