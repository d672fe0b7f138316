"""The k-mers of a sequence in plain Python: the twin of the native kernel."""

import random
from collections import Counter, defaultdict
from itertools import pairwise


def spectrum(text, k, circular):
    if circular:
        return frozenset(Counter((text * (k + 1))[i : i + k] for i in range(len(text))).items())
    words = Counter(text[i : i + k] for i in range(len(text) - k + 1))
    return text[: k - 1], frozenset(words.items())


def necklace(text):
    return min(text[i:] + text[:i] for i in range(len(text)))


def genome(seed, length, alphabet="ACGT"):
    return "".join(random.Random(seed).choices(alphabet, k=length))


def segments(text, k, circular):
    """(tail, first k-mer, head) for each stretch of the walk between junctions."""
    if circular:
        text += text[: k - 1]
    words = [text[i : i + k - 1] for i in range(len(text) - k + 2)]
    followers = defaultdict(set)
    for word, letter in zip(words, text[k - 1 :], strict=False):
        followers[word].add(letter)
    junctions = {words[0], words[-1], *(word for word in followers if len(followers[word]) > 1)}
    numbers = {word: number for number, word in enumerate(sorted(junctions))}
    cuts = [i for i, word in enumerate(words) if word in junctions]
    closing = [] if circular else [(numbers[words[-1]], "", numbers[words[0]])]
    return closing + [
        (numbers[words[i]], text[i : i + k], numbers[words[j]]) for i, j in pairwise(cuts)
    ]
