import json
import math
from collections import Counter, defaultdict
from itertools import product

import pytest

from eulertrace import InputError, InputWarning, count_sequences, estimate_sequences
from eulertrace._native.kmers import Spectrum
from spectra import genome, necklace, segments, spectrum


def check_graph(text, k):
    for circular in (False, True):
        graph, plain = Spectrum(text, k, circular, bytearray(1)), segments(text, k, circular)
        assert graph.arcs() == Counter((tail, head) for tail, _, head in plain)
        assert sorted(graph.multiplicities()) == sorted(Counter(plain).values())


@pytest.mark.parametrize("circular", [False, True])
@pytest.mark.parametrize(("alphabet", "length"), [("A", 1), ("AC", 2), ("AC", 8), ("ACG", 6)])
def test_every_short_sequence(alphabet, length, circular):
    for k in (1, 2, 3, length, length + 2):
        alike = defaultdict(set)
        for text in map("".join, product(alphabet, repeat=length)):
            alike[spectrum(text, k, circular)].add(necklace(text) if circular else text)
        for texts in alike.values():
            assert count_sequences(min(texts), k, circular=circular) == len(texts), (texts, k)


def test_known_values():
    assert count_sequences("ACCCACGATGATG", 2) == count_sequences("acccac gaUgaug", 2) == 27
    assert count_sequences("ACTGACTGACTG", 2) == 1
    assert (
        count_sequences("0000100110101111".replace("0", "A").replace("1", "C"), 4, circular=True)
        == 16
    )


@pytest.mark.parametrize(
    ("alphabet", "length"),
    [*product(["AC", "ACGT", "ACDEFGHIKLMNPQRSTVWY"], [12, 13, 31, 32, 33, 63, 64, 65, 200])],
)
def test_words_on_both_sides_of_63_bits(alphabet, length):
    unit = genome(length, length + 20, alphabet)
    text = unit + unit[:length] + unit[: length - 1] + unit[1:]
    check_graph(text, length + 1)


@pytest.mark.parametrize(
    ("alphabet", "k", "length"),
    [
        ("AC", 6, 63),
        ("AC", 6, 64),
        ("ACGTN", 1, 9),
        ("ACGTN", 3, 600),
        ("AC", 16, 70_000),
        ("AC", 17, 3000),
    ],
)
def test_words_on_both_sides_of_the_table(alphabet, k, length):
    check_graph((genome(k, length // 7, alphabet) * 8)[:length], k)


@pytest.mark.parametrize(
    ("text", "circular"), [(genome(1, 900), False), (genome(2, 300) * 6, True)]
)
@pytest.mark.parametrize("k", [2, 5])
def test_the_logarithm_brackets_the_count(text, circular, k):
    result = estimate_sequences(text, k, circular=circular)
    assert result.log10_low <= math.log10(count_sequences(text, k, circular=circular))
    assert math.log10(count_sequences(text, k, circular=circular)) <= result.log10_high
    assert result.log10_high - result.log10_low < 1e-5


class Seq:
    """As much of Biopython's class as is used."""

    def __init__(self, text):
        self.text = text

    def __str__(self):
        if self.text is None:
            raise ValueError("Sequence content is undefined")
        return self.text


class MutableSeq(Seq):
    pass


class SeqRecord:
    def __init__(self, seq, **annotations):
        self.seq, self.annotations = seq, annotations


def test_objects_that_hold_a_sequence():
    text = "ACCAGcatgatg"
    data = text.encode()
    for value in (
        data,
        bytearray(data),
        memoryview(data),
        Seq(text),
        MutableSeq(text),
        SeqRecord(Seq(text)),
    ):
        assert count_sequences(value, 2) == 36
    for value, message in [(Seq(None), "undefined"), (SeqRecord(None), "no sequence")]:
        with pytest.raises(InputError, match=message):
            count_sequences(value, 2)
    with pytest.warns(InputWarning, match="circular=True"):
        assert count_sequences(SeqRecord(Seq(text), topology="circular"), 2) == 36


@pytest.mark.parametrize(
    ("text", "k"),
    [
        ("", 2),
        ("AC-T", 2),
        ("ACGT", 0),
        (b"AC\xc4", 2),
        ("ACÄ", 2),
        ("A\ud800", 2),
        (["A"], 2),
        (None, 2),
    ],
)
def test_bad_arguments(text, k):
    with pytest.raises(InputError):
        count_sequences(text, k)


def test_a_range_finds_the_least_unambiguous_k(cli, tmp_path):
    picture = tmp_path / "k.svg"
    result = cli("sequences", "-", "-k", "2-6", "--plot", picture, stdin=">$a_{\nACCCACGATGATG\n")
    assert [line.split()[-1] for line in result.stdout.splitlines()] == ["27", "1", "1", "1", "1"]
    assert "least unambiguous k is 3" in result.stderr
    assert "$a_{" in picture.read_text()


def test_over_budget_offers_the_logarithm(cli):
    arguments = ("sequences", "-", "-k", 7, "--max-time", 1)
    refused = cli(*arguments, stdin=genome(1, 20_000))
    assert (refused.exit_code, refused.stdout) == (3, "")
    assert "--log10" in refused.stderr
    record = json.loads(cli(*arguments, "--log10", "--json", stdin=genome(1, 20_000)).stdout)
    assert record["count"] is None
    assert 1000 < record["log10_low"] <= record["log10"] <= record["log10_high"]
