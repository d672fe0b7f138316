"""Words, which are circular lists of darts, and the one word that stands for each structure."""

from eulertrace.touring.spelling import reverse

Word = list[int]


def canonical(word: Word, palindromes: frozenset[int]) -> Word:
    """The least of the words that spell the same structure."""
    both = [word, reverse(word)]
    if palindromes:
        both = [[dart & ~1 if dart >> 1 in palindromes else dart for dart in each] for each in both]
    least = min(map(min, both))
    return min(_least_rotation(each, least) for each in both if least in each)


def _least_rotation(word: Word, least: int) -> Word:
    """Two starts race, and the loser skips all that it has matched. That takes linear time."""
    size, twice = len(word), word + word
    first = word.index(least)
    second, matched = first + 1 if word.count(least) > 1 else size, 0
    while second < size and matched < size:
        a, b = twice[first + matched], twice[second + matched]
        if a == b:
            matched += 1
        elif a < b:
            second, matched = second + matched + 1, 0
        else:
            first = max(first + matched + 1, second)
            second, matched = first + 1, 0
    return twice[first : first + size]
