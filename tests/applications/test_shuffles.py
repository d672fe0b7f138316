import _thread
import json
import random
import re
import threading
from itertools import count, islice, product, repeat

import pytest

from eulertrace import BudgetError, InputError, shuffle_many, shuffle_sequences
from eulertrace._native.kmers import Shuffler
from eulertrace.applications.sequences import shuffling
from spectra import genome, necklace, spectrum
from uniformity import assert_uniform


def alike(text, k, circular):
    """By trying every text of that length."""
    wanted = spectrum(text, k, circular)
    texts = map("".join, product(set(text), repeat=len(text)))
    texts = (each for each in texts if sorted(each) == sorted(text))
    found = {each for each in texts if spectrum(each, k, circular) == wanted}
    return set(map(necklace, found)) if circular else found


def nest(depth, k, width=1):
    """Repeats that come back in the opposite order, on which a random walk is slow."""
    units = [genome(i, k - 1) for i in range(depth)]
    there = [unit for i in range(depth) for unit in units[i : i + width]]
    return "A".join(there) + "C".join(reversed(there))


@pytest.mark.parametrize("circular", [False, True])
@pytest.mark.parametrize(
    ("text", "k"), [("AACAG", 1), ("ACGCAGGAC", 2), ("AACCAC" * 2, 2), ("AAACACCAACCCA", 3)]
)
def test_shuffles_are_uniform(text, k, circular):
    drawn = shuffle_sequences(text, k, 2500, circular=circular, seed=1)
    assert_uniform(map(necklace, drawn) if circular else drawn, alike(text, k, circular))


def test_equal_sequences_get_independent_shuffles():
    drawn = [texts[0] for texts in shuffle_many(repeat("ACAGATA", 3000), 2, seed=1)]
    texts = alike("ACAGATA", 2, False)
    assert_uniform(zip(drawn[::2], drawn[1::2], strict=True), set(product(texts, texts)))


@pytest.mark.parametrize(("text", "k"), [("AC" * 4, 1), ("AAC" * 4, 1), ("AACC" * 3, 2)])
def test_circles_that_repeat_are_uniform_without_rejection(monkeypatch, text, k):
    monkeypatch.setattr(shuffling, "_MOST_TRIES", 1)
    drawn = shuffle_sequences(text, k, 3000, circular=True, seed=1)
    assert_uniform(map(necklace, drawn), alike(text, k, True))


@pytest.mark.parametrize("times", [64, 65, 3000])
def test_long_tandem_circles(times):
    text = "AACAG" * times
    first, second = shuffle_sequences(text, 2, 2, circular=True, seed=1)
    assert first != second
    assert spectrum(first, 2, True) == spectrum(text, 2, True)


@pytest.mark.parametrize("patience", [0, 4])
@pytest.mark.parametrize(("text", "k"), [("ACCGGCGCCA", 2), ("ACGCAGGAC", 2), ("AAACACCAACCCA", 3)])
def test_giving_up_a_slow_walk_brings_no_bias(text, k, patience):
    halt, keys = bytearray(1), random.Random(1).randbytes(32 * 4000)
    drawn = Shuffler(text, k, False, False, halt).attempts(keys, 0, halt, patience=patience)
    assert_uniform(drawn, alike(text, k, False))


@pytest.mark.parametrize("width", [1, 3])
def test_nested_repeats(width):
    text = nest(600, 16, width)
    for drawn in shuffle_sequences(text, 16, 2, seed=1):
        assert spectrum(drawn, 16, False) == spectrum(text, 16, False)


def test_masked_shuffles_are_uniform():
    drawn = shuffle_sequences("ACAGANnNacagaCCACTA", 2, 1000, keep_masks=True, seed=1)
    parts = [alike(part, 2, False) for part in ("ACAGA", "acaga", "CCACTA")]
    assert_uniform(drawn, {f"{a}NnN{b}{c}" for a, b, c in product(*parts)})


def test_a_masked_circle_is_shuffled_across_its_origin():
    drawn = shuffle_sequences("GANacagaACA", 2, 400, circular=True, keep_masks=True, seed=1)
    parts = product(alike("ACAGA", 2, False), alike("acaga", 2, False))
    assert_uniform(drawn, {f"{outer[3:]}N{inner}{outer[:3]}" for outer, inner in parts})
    plain = shuffle_sequences("AACCAC" * 2, 2, 9, circular=True, seed=1)
    masked = shuffle_sequences("aaccac" * 2, 2, 9, circular=True, keep_masks=True, seed=1)
    assert masked == [text.lower() for text in plain]


def test_masks_and_kmers_stay():
    def masks(text):
        return re.sub("[acgt]", "a", re.sub("[ACGT]", "A", text))

    rng = random.Random(1)
    for seed in range(200):
        alphabets = rng.choices(["ACGT", "acgt", "N", "n", "ACGTNa"], k=rng.randint(1, 5))
        text = "".join(genome(seed, rng.randint(1, 40), each) for each in alphabets)
        k, circular = rng.randint(1, 5), rng.random() < 0.5
        (drawn,) = shuffle_sequences(text, k, circular=circular, keep_masks=True, seed=seed)
        assert masks(drawn) == masks(text)
        assert spectrum(drawn, k, circular) == spectrum(text, k, circular)


@pytest.mark.usefixtures("each_simd")
def test_seeds_give_what_they_gave_in_the_first_release(cli):
    assert shuffle_sequences("ACCAGCATGATG", 2, 2, seed=1) == ["ATGACCATGCAG", "AGACCATGCATG"]
    text = "GATTACAGGCTTAGATTACACCGTAAGATTACATGCCAGT"
    assert shuffle_sequences(text, 4, seed=-5) == ["GATTACACCGTAAGATTAGATTACAGGCTTACATGCCAGT"]
    assert shuffle_sequences("AACCAC" * 2, 2, 3, circular=True, seed=2**70) == [
        "ACACCCACAACA",
        "ACACCACAACCA",
        "ACAACCACACCA",
    ]
    twins = ">a\nACCAGCATGATG\n>b\nACCAGCATGATG\n"
    result = cli("sequences", "-", "-k", 2, "--shuffle", 1, "--seed", 3, stdin=twins)
    assert result.stdout == ">a_shuffle_1 k=2\nACATGATGCCAG\n>b_shuffle_1 k=2\nATGCATGACCAG\n"


@pytest.mark.parametrize("circular", [False, True])
@pytest.mark.parametrize("seed", [0, -(1 << 130), 1 << 435, 1 << 436, 7**200, 7**4000], ids=count())
def test_results_depend_on_neither_threads_nor_jobs(monkeypatch, seed, circular):
    """In small jobs the streams come from Python's Random, and in large ones from its twin."""
    texts = [genome(i, 5 + i) * (1 + i % 3) for i in range(20)] + ["AAC" * 70, "ACGT"]
    options = {"circular": circular, "seed": seed}
    whole = list(shuffle_many(texts, 2, 90, threads=1, **options))
    assert whole[0][:3] == shuffle_sequences(texts[0], 2, 3, **options)
    monkeypatch.setattr(shuffling, "_LETTERS_PER_JOB", 4000)
    monkeypatch.setattr(shuffling, "_SECONDS_PER_LETTER", 1e-6)
    for n in (0, 1, 90):
        drawn = shuffle_many(iter(texts), 2, n, threads=3, **options)
        assert list(drawn) == [each[:n] for each in whole]


def test_no_seed_gives_new_shuffles():
    assert shuffle_sequences(genome(1, 200), 2) != shuffle_sequences(genome(1, 200), 2)


def test_an_endless_input_is_read_only_a_little_ahead():
    places, text = count(), genome(1, 1000)
    assert len(list(islice(shuffle_many((text for _ in places), 2, threads=2), 10))) == 10
    assert next(places) < 2000


@pytest.mark.parametrize("value", ["ACGT", b"ACGT", {"name": "ACGT"}, None])
def test_what_is_not_many_sequences(value):
    with pytest.raises(InputError, match="expected many sequences"):
        shuffle_many(value, 2)


@pytest.mark.parametrize("bad", ["", "A-C", "Ä", "\ud800", None, ("name", "ACGT")], ids=count())
def test_a_bad_sequence_is_named_after_the_good_ones(bad):
    drawn = shuffle_many([b"acgt", "AC\u00a0GT\n", bad], 2)
    assert list(islice(drawn, 2)) == [["ACGT"], ["ACGT"]]
    with pytest.raises(InputError, match=r"sequences\[2\]"):
        next(drawn)


@pytest.mark.parametrize(
    "limits", [{"n": 10**400}, {"n": 10**6, "max_time": 1}, {"max_memory": 999}]
)
def test_limits(limits):
    with pytest.raises(BudgetError):
        shuffle_sequences(genome(1, 1000), 2, **limits)


def test_progress_rises_to_one():
    seen = []
    shuffle_sequences(genome(1, 1000), 2, 1000, threads=2, progress=seen.append)
    assert seen == sorted(seen)
    assert 0 < seen[0] < 0.5 < seen[-1] == 1


@pytest.mark.usefixtures("ctrl_c")
def test_ctrl_c_stops_the_kernel(monkeypatch):
    stopped = threading.Event()

    def interrupted(sequences, _seeds, k, *rest):
        halt = rest[-1]
        shuffler = Shuffler(sequences[0], k, False, False, halt)
        _thread.interrupt_main()
        with pytest.raises(RuntimeError, match="halted"):
            shuffler.attempts(bytes(32 * 1000), 0, halt, patience=1 << 60)  # minutes of work
        stopped.set()

    monkeypatch.setattr(shuffling, "shuffle_all", interrupted)
    with pytest.raises(KeyboardInterrupt):
        shuffle_sequences(nest(4000, 16), 16)
    assert stopped.wait(120)


def test_the_command_writes_what_the_library_draws(cli, monkeypatch):
    monkeypatch.setattr(shuffling, "_LETTERS_PER_JOB", 700)
    texts = [genome(1, 9), genome(2, 200) + "NN" + genome(3, 90, "acgt"), genome(4, 70)]
    records = "".join(f">r{i}\n{text}\n" for i, text in enumerate(texts))
    arguments = ("sequences", "-", "-k", 2, "--shuffle", 3, "--seed", 1, "--keep-masks")
    expected = [
        (f"r{i}", number, text)
        for i, drawn in enumerate(shuffle_many(texts, 2, 3, keep_masks=True, seed=1))
        for number, text in enumerate(drawn, 1)
    ]
    result = cli(*arguments, stdin=records + ">bad\nA-C\n")
    assert result.exit_code == 2
    assert max(map(len, result.stdout.splitlines())) == 70
    assert result.stdout.replace("\n", "") == "".join(
        f">{name}_shuffle_{number} k=2{text}" for name, number, text in expected
    )
    lines = map(json.loads, cli(*arguments, "--json", stdin=records).stdout.splitlines())
    assert [(line["name"], line["shuffle"], line["sequence"]) for line in lines] == expected
    assert cli("sequences", "-", "-k", 2, "--keep-masks", stdin=records).exit_code == 2
