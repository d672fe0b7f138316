from pathlib import Path

import pytest

from surface import surface

TESTS = Path(__file__).parent


@pytest.mark.parametrize(
    "release", sorted(TESTS.glob("releases/*.txt")), ids=lambda path: path.stem
)
def test_no_name_parameter_flag_or_json_key_is_lost(release, monkeypatch):
    monkeypatch.chdir(TESTS.parent)
    assert set(release.read_text().splitlines()) - set(surface()) == set()
