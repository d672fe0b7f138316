"""Assembly graphs for tests and benchmarks, and a brute force that shares no code with the product.

A step is a segment's name with + or -, and a link is a pair of steps.
"""

import random
from collections import Counter
from itertools import pairwise


def flip(step):
    return step[:-1] + "+-"[step[-1] == "+"]


def backward(steps):
    return [flip(step) for step in reversed(steps)]


def links_of(steps):
    return list(pairwise([*steps, steps[0]]))


def copies_of(steps):
    return dict(Counter(step[:-1] for step in steps))


def gfa(depths, links, palindromes=(), lengths=None):
    lines = []
    for name, depth in depths.items():
        sequence = "GAATTC" if name in palindromes else "*"
        length = f"\tLN:i:{lengths[name]}" if lengths else ""
        lines.append(f"S\t{name}\t{sequence}{length}\tDP:f:{depth}\n")
    lines += [f"L\t{a[:-1]}\t{a[-1]}\t{b[:-1]}\t{b[-1]}\t0M\n" for a, b in dict.fromkeys(links)]
    return "".join(lines)


def _plain(steps, palindromes):
    return tuple(step[:-1] + "+" if step[:-1] in palindromes else step for step in steps)


def structure(steps, palindromes=()):
    both = _plain(steps, palindromes), _plain(backward(steps), palindromes)
    return min(each[at:] + each[:at] for each in both for at in range(len(each)))


def brute_structures(copies, links, palindromes=()):
    allowed = {_plain(way, palindromes) for link in links for way in (link, backward(link))}
    steps = {step for link in allowed for step in link}
    left, found = dict(copies), set()

    def extend(walk):
        if not any(left.values()) and walk and (walk[-1], walk[0]) in allowed:
            found.add(structure(walk, palindromes))
        for step in steps:
            if left[step[:-1]] and (not walk or (walk[-1], step) in allowed):
                left[step[:-1]] -= 1
                extend([*walk, step])
                left[step[:-1]] += 1

    extend([])
    return found


def small_case(seed):
    """Copies, links and palindromes. Most hold a planted circle, often with a symmetry."""
    rng = random.Random(seed)
    names = "abcde"[: rng.randint(1, 5)]
    palindromes = {name for name in names if rng.random() < 0.2}
    signs = rng.choice(["+", "+-", "+-"])

    def steps(most):
        return [rng.choice(names) + rng.choice(signs) for _ in range(rng.randint(1, most))]

    def pole():
        return [f"{name}+" for name in rng.sample(sorted(palindromes), 1)] * rng.randint(0, 1)

    shape = rng.randrange(5)
    if shape == 0:
        circle = steps(3) * rng.choice([2, 3]) if rng.random() < 0.7 else steps(2) * 4
    elif shape == 1:
        half = steps(3)
        circle = [*(palindromes and pole()), *half, *(palindromes and pole()), *backward(half)]
    else:
        circle = steps(7)
    links = [link for link in links_of(circle) if rng.random() < 0.95]
    links += [(*steps(1), *steps(1)) for _ in range(rng.choice([0, 1, 2, 4, 7]))]
    return dict.fromkeys(names, 0) | copies_of(circle), links, palindromes


def repeats(number, seed, copies=2, signs="+-"):
    """A circle with so many repeats, in random order and direction, between unique segments."""
    rng = random.Random(seed)
    order = [f"r{i}" for i in range(number)] * copies
    rng.shuffle(order)
    return [step for i, name in enumerate(order) for step in (f"u{i}+", name + rng.choice(signs))]
