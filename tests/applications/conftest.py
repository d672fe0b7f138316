import warnings

import pytest

import eulertrace as et
from assemblies import gfa


@pytest.fixture
def assembly(tmp_path):
    """Reads the text of a GFA file. Returns its components and the remarks on it."""

    def read(content, **options):
        path = tmp_path / "graph.gfa"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            components = et.read_assembly(path, **options)
        return components, "\n".join(str(each.message) for each in caught)

    return read


@pytest.fixture
def component(assembly):
    """The one component with these copies and links."""

    def make(copies, links, palindromes=()):
        (only,), _ = assembly(gfa(copies, links, palindromes), copies=copies)
        return only

    return make
