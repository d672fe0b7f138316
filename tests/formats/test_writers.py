"""Files that other libraries write are read as the graph that they were given."""

import bz2
import gzip
import json
import lzma
import struct
import sys
import tarfile
import zlib
from collections import Counter

import igraph
import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest

from eulertrace import InputError, read_graphs
from graphs import closed_walk


def multiset(edges, directed):
    return Counter(tuple(map(str, edge) if directed else sorted(map(str, edge))) for edge in edges)


def as_json(convert):
    return lambda graph, path: path.write_text(json.dumps(convert(graph)))


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize(
    "write",
    [
        nx.write_adjlist,
        nx.write_multiline_adjlist,
        lambda graph, path: nx.write_adjlist(graph, path, delimiter=","),
        lambda graph, path: nx.write_multiline_adjlist(graph, path, delimiter="\t"),
        lambda graph, path: path.write_text("\n".join(nx.generate_multiline_adjlist(graph))),
        nx.write_gexf,
        as_json(nx.adjacency_data),
        as_json(nx.cytoscape_data),
        as_json(nx.node_link_data),
    ],
)
def test_networkx(read, tmp_path, write, kind):
    for seed, name in enumerate([int, "v{}".format, lambda v: (v, v % 2)] * 2):
        ends = closed_walk(seed, 3 + seed, 12).ends
        graph = kind((name(u), name(v), {"km": 2}) for u, v in ends)
        graph.add_node(name(99))
        write(graph, tmp_path / "written")
        back = read((tmp_path / "written").read_bytes(), remark="")
        assert (back.directed, back.n) == (graph.is_directed(), len(graph))
        assert multiset(back.edges, back.directed) == multiset(graph.edges(), back.directed)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("kind", ["gml", "dot", "pajek", "graphml", "graphmlz", "adjacency"])
def test_igraph(read, tmp_path, kind, directed):
    ends = [(u, v) for u, v in closed_walk(1, 6, 14).ends if u != v]
    graph = igraph.Graph(ends, directed=directed)
    graph.write(str(tmp_path / "written"), kind)
    back = read((tmp_path / "written").read_bytes(), remark="")
    assert (back.directed, multiset(back.ends, directed)) == (directed, multiset(ends, directed))


@pytest.mark.parametrize("weights", [None, [1, 2, 3, 1, 2, 3]])
def test_igraph_s_lgl_is_named(read, tmp_path, weights):
    graph = igraph.Graph.Full(4)
    graph.es["weight"] = weights
    graph.write_lgl(str(tmp_path / "written"), names=None, weights=weights and "weight")
    with pytest.raises(InputError, match="LGL"):
        read((tmp_path / "written").read_bytes())


@pytest.mark.parametrize("names", [None, ["source", "target"], ["V1", "V2"], ["Start", "Ziel"]])
@pytest.mark.parametrize("name", [int, "n{}".format])
@pytest.mark.parametrize("saver", ["csv", "tsv", "twice", "xlsx"])
def test_pandas_with_its_index(read, tmp_path, names, name, saver):
    for seed in range(3):
        edges = [(name(u), name(v)) for u, v in closed_walk(seed, 3 + seed, 3 + 2 * seed).ends]
        frame, path = pd.DataFrame(edges, columns=names), tmp_path / "written.xlsx"
        if saver == "xlsx":
            frame.to_excel(path)
        else:
            frame.to_csv(path, sep="\t" if saver == "tsv" else ",")
        if saver == "twice":
            pd.read_csv(path).to_csv(path)
        back = read(path.read_bytes(), remark="")
        assert back.edges == tuple((str(u), str(v)) for u, v in edges)


@pytest.mark.parametrize(
    "text",
    [
        '"","V1","V2"\n"1",1,2\n"2",2,3\n"3",3,1\n',
        '"";"from";"to"\n"1";1;2\n"2";2;3\n"3";3;1\n',
        '"V1" "V2"\n"1" 1 2\n"2" 2 3\n"3" 3 1\n',
        '"from" "to" "km"\n"4" 1 2 5\n"7" 2 3 5\n"9" 3 1 5\n',
        '"V1","V2"\n1,2\n2,3\n3,1\n',
        "from\tto\n1\t1\t2\n2\t2\t3\n3\t3\t1\n",
        "   0  1\n0  1  2\n1  2  3\n2  3  1\n",
        "Roads,,\n,,\n,0,1\n0,1,2\n1,2,3\n2,3,1\n",
        ",0,1,2\n5,1,2,0.5\n6,2,3,0.5\n7,3,1,2\n",
    ],
)
def test_row_names_are_no_vertices(read, text):
    assert read(text, remark="").edges == (("1", "2"), ("2", "3"), ("3", "1"))


@pytest.mark.parametrize(
    "text",
    [
        '"","V1","V2","V3"\n"1",0,2,2\n"2",2,0,2\n"3",2,2,0\n',
        '"V1" "V2" "V3"\n"1" 0 2 2\n"2" 2 0 2\n"3" 2 2 0\n',
        "0,0,2,2\n1,2,0,2\n2,2,2,0\n",
    ],
)
def test_row_names_beside_a_matrix(read, text):
    assert read(text).ends == ((0, 1), (0, 1), (0, 2), (0, 2), (1, 2), (1, 2))


def test_pandas_without_its_header_or_its_index(read):
    letters = pd.DataFrame(map(list, ["ab", "bc", "ca"]))
    assert read(letters.to_csv(header=False)).vertices == tuple("abc")
    square = pd.DataFrame([(0, 1), (1, 2), (2, 3), (3, 0)])
    with pytest.raises(InputError, match=r"--columns 1,2 .* or --columns 2,3"):
        read(square.to_csv(header=False))
    assert read(square.to_csv(index=False), remark="the header that pandas writes").m == 5
    assert read(square.to_csv(index=False), header=True).m == 4


@pytest.mark.parametrize("between", ["\n", "# next\n", "Graph 2, order 4.\n", "\n4\n", ""])
@pytest.mark.parametrize("style", ["%d", "%.18e"])
def test_several_matrices(saved, tmp_path, between, style):
    texts = []
    for graph in (nx.complete_graph(3), nx.cycle_graph(4), nx.complete_graph(4)):
        np.savetxt(tmp_path / "written", nx.to_numpy_array(graph), style)
        texts.append((tmp_path / "written").read_text())
    text = between.join(texts)
    assert [graph.m for graph in read_graphs(saved(text))] == [3, 4, 6]
    with pytest.raises(InputError):
        list(read_graphs(saved(text + "\n0 1 1 1\n1 0 1 1\n")))


def workbook(tmp_path, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    return (tmp_path / "book.xlsx").read_bytes()


def test_workbooks(read, tmp_path):
    rows = [["# Directed"], [], [None, "from", "to", "km"], [None, 1.0, "#b, c", 1.234]]
    graph = read(workbook(tmp_path, one=rows), weight="km")
    assert (graph.edges, graph.directed, str(*graph.weights)) == ((("1", "#b, c"),), True, "1.234")
    assert read(workbook(tmp_path, one=[["a;b"], ["b;c"]])).m == 2
    nodes, edges = [[1, "x"], [2, "y"]], [[1, 2], [2, 3], [3, 1]]
    assert read(workbook(tmp_path, Nodes=nodes, Edges=edges), remark="not read: 'Nodes'").m == 3
    with pytest.raises(InputError, match="name that one 'edges'"):
        read(workbook(tmp_path, one=nodes, two=edges))
    with pytest.raises(InputError, match="formula in A4 has no saved value"):
        read(workbook(tmp_path, one=[*edges, ["=A1", "=B1"]]))
    with pytest.raises(InputError, match="sheet 'one': line 4: expected two vertices"):
        read(workbook(tmp_path, one=[*edges, [5]]))
    with pytest.raises(InputError, match="cut off"):
        read(workbook(tmp_path, one=edges)[:-30])


def test_a_workbook_without_openpyxl(read, tmp_path, monkeypatch):
    data = workbook(tmp_path, one=[[1, 2]])
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(InputError, match="the extra 'xlsx'"):
        read(data)


def bgzip(data):
    body = zlib.compress(data, wbits=-15)
    header = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0" + struct.pack("<H", len(body) + 25)
    return header + body + struct.pack("<II", zlib.crc32(data), len(data))


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, bgzip])
def test_compressed_members_are_joined_and_any_cut_is_refused(read, pack):
    first, second = pack(b"a b\nb c\n"), pack(b"c a\n")
    data = first + second + pack(b"")
    assert read(data).m == 3
    assert read(pack(b"a a\n" * 40_000) + data).m == 40_003
    # Between two members, only BGZF shows a cut.
    whole = () if pack is bgzip else (len(first), len(first + second))
    for size in (size for size in range(10, len(data)) if size not in whole):
        with pytest.raises(InputError, match="cut off"):
            read(data[:size])
    with pytest.raises(InputError, match="damaged"):
        read(data + b"a b\n" * 9)


def test_the_extension_before_a_compressor_s(read):
    assert read(lzma.compress(b"a b c\nb c\n"), "graph.adjlist.xz").m == 3


def test_a_tar_archive_is_named(read, saved, tmp_path):
    with tarfile.open(tmp_path / "packed", "w:bz2") as archive:
        archive.add(saved("a b\n"), "out.graph")
    with pytest.raises(InputError, match="tar archive"):
        read((tmp_path / "packed").read_bytes())
