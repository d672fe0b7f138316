import warnings

import pytest

import eulertrace as et
from eulertrace.errors import InputWarning
from eulertrace.wording import on_the_command_line


@pytest.fixture
def saved(tmp_path):
    """Writes text or bytes to a file, and gives its path."""

    def save(content, name="graph"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def read(saved):
    """Reads a file's content. ``remark`` is part of the one remark expected; "" allows any."""

    def run(content, name="graph", *, remark=None, **options):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", InputWarning)
            graph = et.read_graph(saved(content, name), **options)
        remarks = [str(each.message) for each in caught]
        if remark != "":
            assert [remark and remark in each for each in remarks] == [True] * bool(remark), remarks
        return graph

    return run


@pytest.fixture(autouse=True)
def _flags_in_messages():
    """These tests follow advice by its flags. tests/test_wording.py follows it by its keywords."""
    with on_the_command_line():
        yield
