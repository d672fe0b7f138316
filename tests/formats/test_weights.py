from decimal import Decimal

import pytest

from eulertrace import InputError

GRAPHML = """<graphml><key id="d0" for="edge" attr.name="km"><default>2</default></key>
<key id="d1" for="node" attr.name="km"><default>7</default></key><graph>
<edge source="a" target="b"><data key="d0">0.1</data></edge><edge source="b" target="c"/>
</graph></graphml>"""


@pytest.mark.parametrize(
    ("text", "weight"),
    [
        ("from,to,KM\na,b,0.1\nb,c,2\n", "km"),
        ("from;to;km\na;b;0,1\nb;c;2\n", "km"),
        ('km,from,to\n"0,1",a,b\n2,b,c\n', 1),
        ("p,q,km\na,b,1e-1\nb,c,2\n", "km"),
        ("a b 0,1\nb c 2\n", "3"),
        ("a b {'x': {'km': 5}, 'km': 0.1}\nb c {'s': \"'km': 1,\", 'km': np.int64(2)}\n", "km"),
        ("0 0.1 0\n0.1 0 2\n0 2 0\n", "km"),
        ("p edge 3 2\ne 1 2 0.1\ne 2 3 2\n", "km"),
        ("*Vertices 3\n*Edges\n1 2 0.1 c Red\n2 3 2\n", "km"),
        ("%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 0.1\n3 2 2\n", "km"),
        (GRAPHML, "km"),
        ("graph [ edge [ source 1 target 2 km 0.1 ] edge [ source 2 target 3 km 2 ] ]", "km"),
        ("graph { edge [km=2]; { edge [km=0.1]; a -- b } b -- c }", "km"),
        ('{"links": [{"source": 1, "target": 2, "km": 0.1}, [2, 3, 2]]}', "km"),
    ],
)
def test_weights_are_exact_in_every_format(read, text, weight):
    weights = read(text, weight=weight).weights
    assert weights == (Decimal("0.1"), Decimal(2))
    assert {type(each) for each in weights} == {Decimal}


def column(cells, delimiter):
    rows = [f'a{delimiter}b{delimiter}"{cell}"\n' for cell in cells]
    return delimiter.join(["from", "to", "km\n"]) + "".join(rows)


@pytest.mark.parametrize(
    ("cells", "delimiter", "expected"),
    [
        (["1,234", "0,5"], ",", ["1.234", "0.5"]),
        (["1,234", "0.5"], ",", ["1234", "0.5"]),
        (["1.234", "5"], ",", ["1.234", "5"]),
        (["1,234", "5"], ";", ["1.234", "5"]),
        (["1.234", "1.234,5"], ";", ["1234", "1234.5"]),
        (["1 234,5", "0"], ";", ["1234.5", "0"]),
        (["0." + "1" * 40], ",", ["0." + "1" * 40]),
    ],
)
def test_the_column_settles_its_decimal_separator(read, cells, delimiter, expected):
    assert read(column(cells, delimiter), weight="km").weights == tuple(map(Decimal, expected))


@pytest.mark.parametrize(
    ("cells", "delimiter", "cause"),
    [
        (["5", "1,234"], ",", "ambiguous: write 1234 or 1.234"),
        (["5", "1.234"], ";", "ambiguous: write 1234 or 1,234"),
        (["0.5", "0,5"], ";", "another decimal separator"),
        (["5", ""], ",", "missing"),
        (["5", "-1"], ",", "negative"),
        *((["5", cell], ",", "not a finite") for cell in ("5 km", "nan", "inf", "1e99999", "1_0")),
    ],
)
def test_bad_weights_name_their_line(read, cells, delimiter, cause):
    with pytest.raises(InputError, match=f"line 3: the weight.*{cause}"):
        read(column(cells, delimiter), weight="km")


def test_copies_and_arcs_share_their_weight(read):
    text = "from,to,n,km\na,b,2,5\nb,c,0,6\nb,c,1.0,7\n"
    graph = read(text, multiplicity="n", weight="km", both_ways=True)
    assert ["".join(edge) for edge in graph.edges] == ["ab", "ba", "ab", "ba", "bc", "cb"]
    assert graph.weights == (5, 5, 5, 5, 7, 7)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("from,to,km\na,b,1\n", {"weight": "miles"}, "no column is named 'miles'"),
        ("1 2 3\n", {"weight": 2}, "holds vertices"),
        ("graph { a -- b }", {"weight": "km"}, "line 1: .*no edge has 'km'"),
        ("D~{", {"weight": "km"}, "does not apply"),
        ("graph { a -- b }", {"columns": "1,2"}, "does not apply"),
        ("a b 1.5\n", {"multiplicity": 3}, "line 1: 1.5 is no number of edges"),
    ],
)
def test_options_that_cannot_be_met(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)
