"""What real programs write, though a format's description does not lead one to expect it."""

import io
import struct
import zipfile

import openpyxl
import pytest

import eulertrace as et
from eulertrace import InputError
from eulertrace.formats import as_graph

TRIANGLE = [(0, 1), (1, 2), (2, 0)]


def graphml(attribute):
    edges = "".join(f'<edge source="{u}" target="{v}" {attribute}/>' for u, v in TRIANGLE)
    return f"<graphml><graph>{edges}</graph></graphml>"


def gexf(attribute):
    edges = "".join(f'<edge source="{u}" target="{v}" {attribute}/>' for u, v in TRIANGLE)
    return f"<gexf><graph><edges>{edges}</edges></graph></gexf>"


def gml(attribute):
    pair = attribute.replace("=", " ")
    return "graph [" + "".join(f"edge [source {u} target {v} {pair}]" for u, v in TRIANGLE) + "]"


@pytest.mark.parametrize("write", [graphml, gexf, gml])
def test_an_invented_attribute_of_direction_is_honoured_or_named(read, write):
    assert read(write('isDirected="true"')).directed
    assert not read(write('colour="true"')).directed
    for name in ("isDirect", "hasArrow", "arc"):
        with pytest.raises(InputError, match=f"{name}|{name.lower()}"):
            read(write(f'{name}="true"'))
        assert read(write(f'{name}="true"'), directed=True).directed


def test_a_matrix_of_weights_gets_a_remark(read):
    text = ";p;q\np;0.000000;2.000000\nq;2.000000;0.000000\n"
    assert read(text, remark="2.000000 are taken for parallel edges").m == 2
    assert read("0 12 9\n12 0 1\n9 1 0\n", remark="12 are taken for parallel edges").m == 22
    assert read(text, multiplicity="none").m == 1


def test_the_header_of_an_adjacency_list_is_no_vertex(read):
    text = "id,pick1,pick2\n1,2,4\n2,3,\n3,1,\n4,5,\n5,1,\n"
    assert et.count_cycles(read(text, format="adjlist", directed=True)) == 1


@pytest.mark.parametrize("text", ["a - b,c\nb - a,c\nc - a,b\n", "a = b c\nb = a c\nc = a b\n"])
@pytest.mark.parametrize("options", [{}, {"format": "adjlist"}])
def test_a_sign_after_each_vertex_is_no_neighbour(read, text, options):
    assert read(text, **options).edges == (("a", "b"), ("a", "c"), ("b", "c"))


def test_a_rotation_leaves_a_digraph_without_edges_directed():
    graph = et.Graph(vertices=[0], directed=True)
    assert as_graph(graph, rotation={0: []}).directed


def test_empty_last_cells_count_as_cells(read):
    assert read("a,b,\nb,c,bridge\nc,a,\n", remark="").m == 3


def test_a_matrix_with_its_labels_on_the_right_is_no_edge_list(read):
    with pytest.raises(InputError, match="line 1"):
        read("c,b,a,\n1,1,0,a\n1,0,1,b\n0,1,1,c\n")


def test_a_title_above_pajek(read):
    assert read("My network\n*Vertices 3\n*Edges\n1 2\n2 3\n3 1\n").m == 3


def test_sparse6_with_more_padding_than_it_needs(read):
    assert read(":BcN~~\n").edges == read(":BcN\n").edges


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("n", [256, 300])
def test_planar_code_in_either_byte_order_under_a_bare_header(read, order, n):
    entries = [n, *(each for v in range(n) for each in ((v - 1) % n + 1, (v + 1) % n + 1, 0))]
    graph = read(b">>planar_code<<\0" + struct.pack(f"{order}{len(entries)}H", *entries))
    assert (graph.n, et.count_cycles(graph)) == (n, 2)


def test_a_mesh_is_named(read):
    with pytest.raises(InputError, match="a mesh in OBJ"):
        read("# Blender\nv 1.0 0.0 0.0\nv 0.0 1.0 0.0\nv 0.0 0.0 1.0\nf 1 2 3\n")


def test_gexf_s_default_weight(read):
    text = gexf("").replace('target="1"', 'target="1" weight="3"')
    assert read(text, weight="weight").weights == (3, 1, 1)


def workbook(rows, *changes):
    book, written, changed = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(written)
    with zipfile.ZipFile(written) as source, zipfile.ZipFile(changed, "w") as target:
        for name in source.namelist():
            data = source.read(name)
            for old, new in changes if "worksheets" in name else ():
                data = data.replace(old, new)
            target.writestr(name, data)
    return changed.getvalue()


def test_formulas_that_were_never_calculated(read):
    rows = [("from", "to", "km"), *((u, v, "=1+1") for u, v in TRIANGLE)]
    data = workbook(rows, (b"<v />", b"<v>0</v>"), (b"<v></v>", b"<v>0</v>"))
    with pytest.raises(InputError, match=r"C2 .* never calculated"):
        read(data, weight="km")
    assert read(data).m == 3


def test_a_row_far_down_a_sheet_is_refused_before_the_gap_is_filled(read):
    with pytest.raises(InputError, match="limit of 16,777,216 rows"):
        read(workbook(TRIANGLE, (b'<row r="3"', b'<row r="2000000000"')))
