"""Routes from the tables and graphs that people have, on the command line and in Python."""

import json
import warnings
from decimal import Decimal

import networkx as nx
import pandas as pd
import pytest

from eulertrace import Graph, InputError, InputWarning, read_graph, route

pytestmark = pytest.mark.filterwarnings("ignore::eulertrace.InputWarning")


def rows(text):
    return text.replace(" ", "\n") + "\n"


ARCS = "1,2,0,True,10 2,3,0,True,10 1,3,0,True,10"
OSMNX = rows(
    f"u,v,key,oneway,length {ARCS} 3,4,0,False,50 4,3,0,False,50 4,1,0,False,50 1,4,0,False,50"
)
PGROUTING = rows(
    "id,source,target,cost,reverse_cost 1,1,2,1,-1 2,2,3,1,-1 3,1,3,1,-1 4,3,4,5,5 5,4,1,5,5"
)
TRIANGLE = "from,to,km a,b,1 b,c,1 c,a,1"
SHAPED = (
    'from,to,km,wkt\na,b,1,"LINESTRING (0 0, 1 0)"\nb,a,1,"LINESTRING (1 0, 0 0)"\n'
    'b,c,1,"LINESTRING (1 0, 1 1)"\nc,a,1,"LINESTRING (1 1, 0 0)"\n'
)
OPTIONAL = rows("node1,node2,distance,required a,b,5,1 b,c,5,1 c,d,5,1 d,a,1,0 a,c,20,0")


@pytest.fixture
def saved(tmp_path):
    def save(text, name="streets.csv"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return save


def marked(*values, name="oneway"):
    """The route is 7 long if the first and third street both lead only away from a, or else 6."""
    lines = (
        f'{ends},1,"{value}"' for ends, value in zip(("a,b", "b,c", "a,c"), values, strict=True)
    )
    return "\n".join([f"from,to,km,{name}", *lines, "c,d,1,", "d,a,1,"]) + "\n"


@pytest.mark.parametrize(
    ("text", "options", "length", "remark"),
    [
        (OSMNX, {"weight": "length"}, 230, "3 of 5 streets one-way"),
        (OSMNX, {"weight": "length", "oneway": "none"}, 140, "read as one (2 in all)"),
        (OSMNX, {"weight": "length", "directed": True}, 430, ""),
        (PGROUTING, {"weight": "cost"}, 23, "'reverse_cost' makes 3 of 5"),
        (PGROUTING, {"weight": "cost", "oneway": "reverse_cost"}, 23, ""),
        (PGROUTING, {"weight": "cost", "oneway": "none"}, 14, ""),
        (PGROUTING, {}, 7, "one-way"),
        (PGROUTING.replace("1,3,1,-1", "1,3,-1,2"), {"weight": "cost"}, 16, "one-way"),
        (PGROUTING.replace("1,3,1,-1", "1,3,-1,-1"), {"weight": "cost"}, 12, "closed in both"),
        (rows("u,v,cost,reverse_cost a,b,9,1 b,c,9,1 c,a,1,5"), {"weight": "cost"}, 7, ""),
        (rows(f"{TRIANGLE} c,d,4"), {"weight": "km", "start": "c", "end": "d"}, 7, ""),
        (rows(f"{TRIANGLE} x,y,1"), {"weight": "km", "largest_part": True}, 3, "1 of 4 edges"),
        (OPTIONAL, {"weight": "distance"}, 42, "'required' is not used"),
        (marked("yes", "1", "-1"), {}, 6, "3 of 5"),
        (marked("true", "", "reverse"), {}, 6, "2 of 5"),
        (marked("[False, True]", "no", "['no', 'yes']"), {}, 7, "2 of 5"),
        (marked("F", "B", "F"), {}, 7, "2 of 5"),
        (marked("F", "B", "T"), {}, 6, "2 of 5"),
        (marked("t", "f", "t"), {}, 7, "2 of 5"),
        (marked("yes", "no", "yes", name="einbahn"), {"oneway": "einbahn"}, 7, ""),
        (marked("yes", "reversible", "yes"), {"oneway": "none"}, 6, ""),
        # Without a one-way column, rows are merged only on request
        (rows(f"{TRIANGLE} b,a,1 c,b,1 a,c,1"), {"weight": "km", "oneway": "none"}, 3, "(3 in"),
        (rows(f"{TRIANGLE} b,a,1 c,b,1"), {"weight": "km", "oneway": "none"}, 3, "(2 in all)"),
        (rows(f"{TRIANGLE} b,a,1"), {"weight": "km", "oneway": "none"}, 5, ""),
        (SHAPED, {"weight": "km", "oneway": "none"}, 3, "read as one (1 in all)"),
        # Two streets side by side, in a table that lists each once
        (rows("u,v,km,oneway a,b,5,no b,a,7,no"), {"weight": "km"}, 12, "parallel street"),
        # Parallel streets and a loop, each listed both ways, whose sums differ in the last digit
        (
            rows(
                "u,v,key,oneway,km a,b,0,no,5 a,b,1,no,7 b,a,0,no,7.000000000000001 b,a,1,no,5"
                " b,b,0,no,1 b,b,1,no,1"
            ),
            {"weight": "km"},
            13,
            "(3 in all)",
        ),
    ],
)
def test_tables(cli, saved, text, options, length, remark):
    path = saved(text)
    flags = [f"--{k.replace('_', '-')}" + f"={v}" * (v is not True) for k, v in options.items()]
    result = cli("route", path, "--json", *flags)
    record = json.loads(result.stdout)
    assert (record["length"], record["lower_bound"], record["proven"]) == (length, length, True)
    assert remark in result.stderr
    frame = pd.read_csv(path, dtype=str)
    for source in (path, frame):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", InputWarning)
            found = route(source, **options)
        assert (found.length, list(found.tour.edges)) == (length, record["edges"])
        assert remark in " ".join(str(each.message) for each in caught)
    # The ids and directions are those of the rows as they are written.
    ends = frame.drop(columns="id", errors="ignore").values[:, :2].tolist()
    for at, (edge, ahead) in enumerate(zip(record["edges"], record["forward"], strict=True)):
        assert record["vertices"][at : at + 2] == ends[edge][:: 1 if ahead else -1]


@pytest.mark.parametrize(
    ("text", "length", "remarked"),
    [
        (SHAPED, 5, True),
        (rows(f"{TRIANGLE} b,a,1 c,b,1"), 6, True),
        (rows(f"{TRIANGLE} b,a,1"), 5, False),
    ],
)
def test_rows_that_could_be_merged_get_a_remark(cli, saved, text, length, remarked):
    result = cli("route", saved(text), "--weight", "km")
    assert result.stdout.startswith(f"length: {length}\n")
    assert ("--oneway none` merges" in result.stderr) == remarked


def test_a_graph_keeps_what_was_read(saved):
    streets = read_graph(saved(OSMNX), weight="length")
    assert (streets.m, route(streets).length, route(streets, oneway="none").length) == (5, 230, 140)
    hills = read_graph(saved(rows("u,v,cost,reverse_cost a,b,9,1")), weight="cost")
    assert route(hills).length == route(hills, weight="cost").length == 10
    assert route(Graph([(0, 1), (1, 0), (1, 2)], directed=True), oneway="none").length == 4
    with pytest.raises(InputError, match="to read_graph"):
        route(streets, oneway="lane")
    assert route(streets, oneway="oneway") == route(streets)


def test_a_stated_direction_holds_unless_oneway_is_given(cli, saved, tmp_path):
    frame = pd.read_csv(saved(OSMNX))
    city = nx.from_pandas_edgelist(frame, "u", "v", ["oneway", "length"], nx.MultiDiGraph)
    nx.write_graphml(city, path := tmp_path / "city.graphml")
    with pytest.warns(InputWarning, match="oneway='oneway'"):
        arcs = read_graph(path, weight="length")
    for source in (city, path, arcs):
        assert route(source, weight="length").length == 430
        assert route(source, weight="length", oneway="oneway").length == 230
        assert route(source, weight="length", oneway="none").length == 140
    text = cli("route", path, "--weight", "length", "--oneway", "oneway").stdout
    assert text.startswith("length: 230\nlower bound: 230 (proven shortest)\n")
    assert text.endswith("count: 2\n")
    city[3][4][0]["length"] = 45
    assert route(city, weight="length", oneway="oneway").length == 220

    plain = nx.Graph(
        [(1, 3, {"oneway": True}), (2, 3, {"oneway": False}), (1, 2, {"oneway": True})]
    )
    assert route(plain).length == 3
    with pytest.raises(InputError, match="in no order"):
        route(plain, oneway="oneway")
    for u, v, data in plain.edges(data=True):
        data |= {"from": v if v == 3 else u, "to": u if v == 3 else v}
    assert route(plain, oneway="oneway").length == 3


def test_the_largest_part_of_one_way_streets_is_strongly_connected():
    graph = Graph([(9, 0), (0, 1), (1, 2), (2, 0), (2, 3), (3, 4)], one_way=[1, 1, 1, 1, 1, 0])
    with pytest.raises(InputError, match="from 0 back to 9; largest_part=True"):
        route(graph)
    with pytest.warns(InputWarning, match="strongly connected part .* dropped 3 of 6"):
        found = route(graph, largest_part=True)
    assert (found.tour.edges, found.dropped) == ((1, 2, 3), (0, 4, 5))
    assert route(graph, end=4).length == 8
    with pytest.raises(InputError, match="start: 9 has no edges in the largest part"):
        route(graph, largest_part=True, start=9)


def test_a_route_that_is_not_proven_says_so(cli):
    table = rows(
        f"u,v,km,oneway {ARCS.replace(',0,True,10', ',1,yes')} 3,4,5,no 4,1,5,no 2,4,3,no 4,5,1,no"
    )
    text = cli("route", "-", "--weight", "km", "--max-time", "1e-9", stdin=table).stdout
    length, bound = (Decimal(line.split(": ")[1].split()[0]) for line in text.splitlines()[:2])
    assert "not proven shortest; at most" in text
    assert bound < length


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        (marked("yes", "reversible", "no"), "", "line 3: oneway = 'reversible' is not understood"),
        (rows(TRIANGLE), "--oneway lane", "no column is named 'lane'"),
        ("0 1 1\n1 0 1\n1 1 0\n", "--oneway lane", "no edge has 'lane'"),
        (OSMNX, "--oneway oneway --directed", "cannot go with"),
        (PGROUTING.replace("5,5\n5", "5,far\n5"), "", "line 5: reverse_cost = 'far' is no number"),
        (rows(TRIANGLE), "--end z", "end: the graph has no vertex 'z'"),
        (rows(TRIANGLE), "--gpx a.gpx", "'a' has no coordinates"),
        (rows(TRIANGLE), "--gpx streets.csv", "must end in .gpx"),
        (rows(TRIANGLE), "--plot nowhere/a.png", "no folder"),
    ],
)
def test_refusals(cli, text, flags, message):
    result = cli("route", "-", *flags.split(), stdin=text)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


@pytest.mark.parametrize("column", ["one way street", "OneWayRoad", "ONEWAY_YN"])
def test_longer_names_for_a_column_of_one_way_streets(cli, column):
    table = f"from,to,km,{column}\na,b,1,yes\na,c,1,yes\nb,c,2,no\n"
    result = cli("route", "-", "--weight", "km", stdin=table + "c,a,3,no\n")
    assert result.stdout.startswith("length: 10\n")
