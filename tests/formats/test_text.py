import gzip
import tracemalloc

import pytest

from eulertrace import InputError, read_graphs
from eulertrace.formats.limits import LIMITS
from eulertrace.formats.text.decoding import read_lines

TEXT = "from,to\nZürich,São Paulo\nSão Paulo,Oslo\nOslo,Zürich\n"
EDGES = (("Zürich", "São Paulo"), ("São Paulo", "Oslo"), ("Oslo", "Zürich"))


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_text_as_it_is_saved(read, encoding, end, packed):
    data = TEXT.replace("\n", end).encode(encoding)
    remark = "--encoding" if encoding == "cp1252" else None
    assert read(gzip.compress(data, mtime=0) if packed else data, remark=remark).edges == EDGES


def test_a_named_code_page(read):
    data = "from,to\nОмск,Уфа\n".encode("cp1251")  # noqa: RUF001
    assert read(data, encoding="cp1251").edges == (("Омск", "Уфа"),)
    with pytest.raises(InputError, match="line 2: the text is not valid utf-8"):
        read(data, encoding="utf-8")
    with pytest.raises(InputError, match="unknown encoding"):
        read(data, encoding="rot13")


def test_joined_files_keep_their_labels(read):
    first, second = "from,to\nZürich,Oslo\n", "from,to\nOslo,Bern\nBern,Zürich\n"
    data = gzip.compress(first.encode("cp1252"), mtime=0) + gzip.compress(
        second.encode("utf-8-sig"), mtime=0
    )
    assert read(data + bytes(9), remark="").vertices == ("Zürich", "Oslo", "Bern")


def test_gzip_cut_anywhere_is_refused(read):
    data = gzip.compress(TEXT.encode(), mtime=0)
    for size in range(2, len(data)):
        with pytest.raises(InputError, match="cut off"):
            read(data[:size])
    with pytest.raises(InputError, match="damaged"):
        read(data[:-6] + b"\1\2" + data[-4:])


def test_lines_longer_than_a_chunk(saved):
    lines = ["é" * 200_001, "", "a\fb", "x" * 65_535, "end"]
    data = "\r\n".join(lines).encode()
    assert (
        list(read_lines(saved(data)))
        == list(read_lines(saved(gzip.compress(data, mtime=0))))
        == lines
    )


@pytest.mark.parametrize(
    ("content", "name", "message"),
    [
        ("H\tVN:Z:1.0\nS\t1\tACGT\n", "graph", "GFA"),
        ("S\t1\tACGT\nS\t2\tAC\nL\t1\t+\t2\t-\t0M\n", "graph.txt", "GFA"),
        ("a b\n", "graph.gfa.gz", "GFA"),
        (b"PK\x03\x04\x14\0", "graph.csv", "xlsx"),
        (">phage one\nACGT\n", "graph", "FASTA"),
        ("1 first\n2 second\n#\n1 2\n", "graph", "TGF"),
        ('<?xml version="1.0"?>\n<svg/>', "graph", "XML with the root 'svg'"),
        ("graph TD\nA --> B\n", "graph", "Mermaid"),
        (b"a b\nc \0\n" + b"a b\n" * 30, "graph", "line 2: binary"),
        ("", "graph", "empty"),
        (" \n\n", "graph.graphml", "empty"),
        ("# nothing\n", "graph", "no rows"),
    ],
)
def test_other_files_are_named(read, content, name, message):
    with pytest.raises(InputError, match=f"{name}: .*{message}"):
        read(content, name)


def test_only_a_stated_stream_may_be_empty(saved):
    assert list(read_graphs(saved(""), format="graph6")) == []
    assert list(read_graphs(saved("", "none.g6"))) == []


def test_a_missing_file_is_reported_at_the_call(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_graphs(tmp_path / "absent")


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("p edge 1000000000000 1\ne 1 2\n", {}),
        ("p edge 5 " + "9" * 5000, {}),
        ("*Vertices 1000000000000\n", {}),
        ("%%MatrixMarket matrix array real general\n1000000 1000000\n", {}),
        (":~~~~~~~~\n", {}),
        ("a b 1000000000000\n", {"multiplicity": 3}),
        ("a b 1000000\n" * 11, {"multiplicity": 3}),
        ("0 1e30 1\n1e30 0 1\n1 1 0\n", {}),
        ("graph " + "{" * 1000, {}),
        ("graph { subgraph s {%s} -- subgraph s {} }" % " ".join(map(str, range(3200))), {}),  # noqa: UP031
        ("graph [" + " a [" * 1000, {}),
        ("<graphml>" + "<a>" * 1000, {}),
        ("[" * 100_000, {"format": "json"}),
    ],
    ids=lambda value: str(value)[:20],
)
def test_huge_graphs_are_refused_in_little_memory(read, content, options):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="limit"):
            read(content, **options)
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("bytes of text", "a b\n" * 1000),
        ("characters in a line", "a" * 2000),
        ("edges", "a b\n" * 1001),
        ("edges", "graph {" + "a -- b;" * 1001 + "}"),
        ("cells", "a b\n" * 1000),
    ],
    ids=lambda value: value[:20],
)
def test_limits_hold_after_decompression(read, monkeypatch, limit, content):
    monkeypatch.setitem(LIMITS, limit, 1000)
    with pytest.raises(InputError, match=f"limit of 1,000 {limit}"):
        read(gzip.compress(content.encode(), mtime=0))


def test_a_stream_has_no_limit_on_its_length(saved, monkeypatch):
    monkeypatch.setitem(LIMITS, "bytes of text", 100)
    assert sum(graph.m for graph in read_graphs(saved("D~{\n" * 100))) == 1000
