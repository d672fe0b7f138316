"""The public functions for shuffles that keep the k-mer counts."""

from collections.abc import Generator, Iterable, Iterator, Sized
from contextlib import closing
from typing import Unpack

from eulertrace._native.kmers import is_plain
from eulertrace.applications.sequences.letters import SequenceLike, as_sequence, is_one_sequence
from eulertrace.applications.sequences.shuffling import Shuffling
from eulertrace.errors import InputError
from eulertrace.runtime.resources import Limits, Resources
from eulertrace.signatures import keywords


@keywords(Resources)
def shuffle_sequences(
    sequence: SequenceLike,
    k: int,
    n: int = 1,
    *,
    circular: bool = False,
    keep_masks: bool = False,
    seed: int | None = None,
    **limits: Unpack[Limits],
) -> list[str]:
    """Shuffle a sequence so that each k-mer, or run of k letters, occurs as often as before.

    The draws are independent, and exactly uniform over what `count_sequences` counts. For many
    sequences, `shuffle_many` is quicker than a loop. Takes the shared [sequence keywords][],
    [limit keywords][] and [seed][].

    Args:
        n: The number of shuffles.
        keep_masks: Leave each N where it is, and shuffle each stretch of upper or of lower case
            within itself.

    Returns:
        A list of `n` shuffles, in upper case unless `keep_masks` is set.

    Examples:
        >>> et.shuffle_sequences("ACCAGCATGATG", 2, n=2, seed=1)
        ['ATGACCATGCAG', 'AGACCATGCATG']
        >>> et.shuffle_sequences("ACCAGCATGATGNNNtgacgtcat", 2, keep_masks=True, seed=1)
        ['ATGACCATGCAGNNNtgtcgacat']
    """
    shuffling = Shuffling(k, n, circular, keep_masks, seed, **limits)
    text = as_sequence(sequence, circular, keep_masks)
    return [each for batch in shuffling.batches([text], 1) for part in batch for each in part]


@keywords(Resources)
def shuffle_many(
    sequences: Iterable[SequenceLike],
    k: int,
    n: int = 1,
    *,
    circular: bool = False,
    keep_masks: bool = False,
    seed: int | None = None,
    **limits: Unpack[Limits],
) -> Iterator[list[str]]:
    """Shuffle many sequences on all cores, as `shuffle_sequences` does one.

    Takes the shared [sequence keywords][], [limit keywords][] and [seed][]. The limits apply to
    each sequence. A seed gives the same shuffles as on the command line.

    Args:
        sequences: Any iterable of sequences. It is read a little ahead.
        n: The number of shuffles of each sequence.
        keep_masks: As in `shuffle_sequences`.

    Returns:
        An iterator that gives a list of `n` shuffles for each sequence, in order.

    Examples:
        >>> list(et.shuffle_many(["ACCAGCATGATG", b"GATTACAGGCTTA"], 2, seed=1))
        [['ATGACCATGCAG'], ['GAGGCATACTTTA']]
    """
    shuffling = Shuffling(k, n, circular, keep_masks, seed, **limits)
    kind = type(sequences).__name__
    if is_one_sequence(sequences) or not isinstance(sequences, Iterable):
        raise InputError(f"expected many sequences, got one {kind}: use shuffle_sequences")
    # A loop over a dict or a DataFrame gives names, which could pass for sequences.
    if hasattr(sequences, "columns") or (hasattr(sequences, "keys") and not _is_column(sequences)):
        raise InputError(f"expected many sequences, got a {kind}: pass its values or one column")
    count = len(sequences) if isinstance(sequences, Sized) else None
    batches = shuffling.batches(_checked(sequences, circular, keep_masks), count)
    return _by_sequence(batches, shuffling.n)


def _is_column(value: object) -> bool:
    return getattr(value, "ndim", None) == 1


def _checked(sequences: Iterable[object], circular: bool, keep_masks: bool) -> Iterator[str]:
    for place, sequence in enumerate(sequences):
        try:
            yield sequence if is_plain(sequence) else as_sequence(sequence, circular, keep_masks)
        except InputError as error:
            raise InputError(f"sequences[{place}]: {error}") from None


def _by_sequence(batches: Generator[list[list[str]]], n: int) -> Iterator[list[str]]:
    begun: list[str] = []
    with closing(batches):
        for batch in batches:
            if len(batch[0]) == n:
                yield from batch
                continue
            begun += batch[0]
            if len(begun) == n:
                yield begun
                begun = []
