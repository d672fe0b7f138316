import json
from pathlib import Path

import pytest

import seeded
from surface import surface

TESTS = Path(__file__).parent


@pytest.fixture(autouse=True)
def _beside_the_examples(monkeypatch):
    monkeypatch.chdir(TESTS.parent)


@pytest.mark.parametrize(
    "release", sorted(TESTS.glob("releases/*.txt")), ids=lambda path: path.stem
)
def test_no_name_parameter_flag_or_json_key_is_lost(release):
    assert set(release.read_text().splitlines()) - set(surface()) == set()


@pytest.mark.parametrize(
    ("case", "released"),
    [
        pytest.param(case, digest, id=f"{path.stem}: {case}")
        for path in sorted(TESTS.glob("releases/*-seeded.json"))
        for case, digest in json.loads(path.read_text()).items()
    ],
)
def test_seeds_and_orders_of_listing_are_kept(case, released):
    assert seeded.digest(case) == released
