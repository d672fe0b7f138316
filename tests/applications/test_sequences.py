import gzip
import json
import math
import random
from collections import Counter, defaultdict
from itertools import product

import numpy as np
import pytest
from scipy.stats import chisquare

from eulertrace import InputError, count_sequences, estimate_sequences, shuffle_sequences
from eulertrace.applications.sequences.spectrum import word_ranks


def spectrum(text, k, circular):
    if circular:
        return frozenset(Counter((text * (k + 1))[i : i + k] for i in range(len(text))).items())
    words = Counter(text[i : i + k] for i in range(len(text) - k + 1))
    return text[: k - 1], frozenset(words.items())


def necklace(text):
    return min(text[i:] + text[:i] for i in range(len(text)))


def genome(seed, length, alphabet="ACGT"):
    return "".join(random.Random(seed).choices(alphabet, k=length))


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
    product(["AC", "ACGT", "ACDEFGHIKLMNPQRSTVWY"], [15, 16, 17, 32, 33, 64, 65, 200]),
)
def test_words_on_both_sides_of_63_bits(alphabet, length):
    unit = genome(length, length + 20, alphabet)
    text = unit + unit[:length] + unit[: length - 1] + unit[1:]
    ranks = word_ranks(np.frombuffer(text.encode(), np.uint8), length).tolist()
    words = [text[i : i + length] for i in range(len(text) - length + 1)]
    assert len(set(ranks)) == len(set(words)) == len(set(zip(ranks, words, strict=True)))


@pytest.mark.parametrize(
    ("text", "circular"), [(genome(1, 900), False), (genome(2, 300) * 6, True)]
)
@pytest.mark.parametrize("k", [2, 5])
def test_the_logarithm_brackets_the_count(text, circular, k):
    result = estimate_sequences(text, k, circular=circular)
    assert result.log10_low <= math.log10(count_sequences(text, k, circular=circular))
    assert math.log10(count_sequences(text, k, circular=circular)) <= result.log10_high
    assert result.log10_high - result.log10_low < 1e-5


@pytest.mark.parametrize(("text", "circular"), [("ACCCACGATGATG", False), ("AACCAC" * 2, True)])
def test_shuffles_are_uniform(text, circular):
    drawn = shuffle_sequences(text, 2, 2000, circular=circular, seed=1)
    assert {spectrum(each, 2, circular) for each in drawn} == {spectrum(text, 2, circular)}
    tally = Counter(map(necklace, drawn) if circular else drawn)
    assert len(tally) == count_sequences(text, 2, circular=circular)
    assert chisquare(list(tally.values())).pvalue > 1e-4


@pytest.mark.parametrize(("text", "k"), [("", 2), ("AC-T", 2), ("ACGT", 0), (b"ACGT", 2)])
def test_bad_arguments(text, k):
    with pytest.raises(InputError):
        count_sequences(text, k)


def test_records_from_a_gzip_file(cli, tmp_path):
    path = tmp_path / "two.fa.gz"
    path.write_bytes(
        gzip.compress(b">one first\r\nacccac\r\nGATGATG\r\n\r\n>two\r\nACNNGT\r\n", mtime=0)
    )
    result = cli("sequences", path, "-k", 2)
    assert result.stdout == "one\t2\t27\ntwo\t2\t1\n"
    assert "two: N is counted as a letter" in result.stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no sequence"),
        (">a\n>b\nAC\n", "line 1: the record 'a' has no sequence"),
        (">a\nAC\nA-C\n", "line 3, character 2: '-'"),
        (">a\nACGT\nchr two\nACGT\n", "line 3: expected a header"),
        ("@read\nACGT\n+\nIIII\n", "FASTQ"),
        ("Genomes\n>a\nAC\n", "before the first header"),
    ],
)
def test_bad_files(cli, text, message):
    result = cli("sequences", "-", "-k", 2, stdin=text)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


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


def test_shuffles_are_written_as_fasta(cli):
    text = genome(3, 200)
    output = cli("sequences", "-", "-k", 3, "--shuffle", 2, "--seed", 1, stdin=text).stdout
    records = ["".join(record.split("\n")[1:]) for record in output.split(">")[1:]]
    assert records == shuffle_sequences(text, 3, 2, seed=1)
