"""The test that the samplers share."""

from collections import Counter

from scipy.stats import chisquare


def assert_uniform(drawn, population):
    tally = Counter(drawn)
    assert set(tally) == set(population)
    assert chisquare(list(tally.values())).pvalue > 1e-4
