import math
import re
from typing import Any

import click

from eulertrace import plots
from eulertrace.applications import read_fasta
from eulertrace.applications.sequences.ambiguity import Ambiguity
from eulertrace.arithmetic.integers import decimal
from eulertrace.cli import flags
from eulertrace.cli.inputs import encoding, with_remarks
from eulertrace.cli.output import emit, emit_json, estimate_record, printable, remark
from eulertrace.cli.progress import progress_bar
from eulertrace.errors import BudgetError, InputError
from eulertrace.touring import Estimate

# In a range of k, a count that would take longer gives way to its logarithm.
_PATIENCE_IN_A_RANGE = 10.0
_LINE_WIDTH = 70


@click.command("sequences")
@click.argument("path", metavar="FASTA")
@click.option(
    "-k", "lengths", required=True, metavar="K", help="The word length, or a range: 2-16."
)
@flags.switch("--circular", "The sequences are circles, counted up to rotation.")
@flags.switch("--log10", "Give the logarithm of the count, which is quicker.")
@click.option("--shuffle", type=int, metavar="N", help="Write N uniform shuffles as FASTA.")
@encoding
@flags.seed
@flags.plot
@flags.budget
@flags.json
def command(
    path: str,
    lengths: str,
    log10: bool,
    shuffle: int | None,
    encoding: str | None,
    seed: int | None,
    plot: str | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Count the sequences that have the same k-mers, on one strand.

    They have the same k-mer counts and the same first (k-1)-mer. A line holds a record's name, k
    and the count. N is a letter like any other.

    \b
    Examples:
      eulertrace sequences examples/sequences.fa -k 2-8
      eulertrace sequences examples/sequences.fa -k 2 --shuffle 3 --seed 1
    """
    ks = _parse_lengths(lengths)
    if shuffle is not None and (len(ks) > 1 or plot or log10):
        raise InputError("--shuffle takes one k, and neither --plot nor --log10")
    if plot:
        plots.check_target(plot)
    patience = _PATIENCE_IN_A_RANGE if len(ks) > 1 and options["max_time"] is None else math.inf
    curves: list[tuple[str, dict[int, float], int | None]] = []
    records = with_remarks(read_fasta(path, encoding=encoding))
    for place, (name, sequence) in enumerate(records):
        # Equal records must not get equal shuffles.
        own_seed = None if seed is None else seed + (place << 128)
        if "N" in sequence and not sequence.strip("ACGTUNRYSWKMBDHV"):
            remark(f"{name}: N is counted as a letter of its own, not as a wildcard")
        logs, least = {}, None
        for k in ks:
            with progress_bar() as progress:
                ambiguity = Ambiguity(sequence, k, progress=progress, **options)
                if shuffle is not None:
                    for number, text in enumerate(ambiguity.shuffles(shuffle, own_seed), 1):
                        _emit_shuffle(name, k, number, text, as_json)
                    continue
                result = _measure(ambiguity, log10, seed, patience, len(ks) > 1)
            logs[k] = math.log10(result) if isinstance(result, int) else result.log10
            # Counts are whole numbers, so an interval that lies below 2 pins the count to 1.
            if result == 1 or (isinstance(result, Estimate) and result.log10_high < math.log10(2)):
                least = least or k
            _emit_result(name, k, result, as_json)
        if len(ks) > 1:
            remark(f"{name}: {_verdict(least, ks)}")
        curves.append((name, logs, least))
    if plot:
        plots.draw_ambiguity(plot, curves)


def _parse_lengths(text: str) -> range:
    found = re.fullmatch(r"(\d{1,9})(?:(?:-|:|\.\.)(\d{1,9}))?", text.strip())
    lengths = range(int(found[1]), int(found[2] or found[1]) + 1) if found else range(0)
    if not lengths or lengths[0] < 1:
        raise InputError(f"-k: expected a length from 1 up, or a range such as 2-16, got {text!r}")
    return lengths


def _measure(
    ambiguity: Ambiguity, log10: bool, seed: int | None, patience: float, may_fall_back: bool
) -> int | Estimate:
    if not log10:
        try:
            return ambiguity.count(patience=patience)
        except BudgetError:
            if not may_fall_back:
                raise
    return ambiguity.estimate(seed)


def _verdict(least: int | None, ks: range) -> str:
    if least is None:
        return f"still ambiguous at k = {ks[-1]}"
    if least == ks[0] > 1:
        return f"already unambiguous at k = {least}"
    return f"the least unambiguous k is {least}"


def _emit_result(name: str, k: int, result: int | Estimate, as_json: bool) -> None:
    if isinstance(result, int):
        text = decimal(result)
        record: dict[str, object] = {"log10": math.log10(result), "count": text}
    else:
        text, record = str(result), {**estimate_record(result), "count": None}
    if as_json:
        emit_json({"name": name, "k": k, **record})
    else:
        emit(f"{printable(name)}\t{k}\t{text}")


def _emit_shuffle(name: str, k: int, number: int, text: str, as_json: bool) -> None:
    if as_json:
        emit_json({"name": name, "k": k, "shuffle": number, "sequence": text})
        return
    lines = (text[at : at + _LINE_WIDTH] for at in range(0, len(text), _LINE_WIDTH))
    emit("\n".join([f">{printable(name)}_shuffle_{number} k={k}", *lines]))
