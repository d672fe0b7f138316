"""GeoJSON, GPX tracks read back by gpxpy, and maps."""

import json
import sys
from decimal import Decimal
from pathlib import Path
from xml.etree import ElementTree

import gpxpy
import networkx as nx
import pytest

from eulertrace import InputError, count_cycles, read_graph, route

pytestmark = pytest.mark.filterwarnings("ignore::eulertrace.InputWarning")


def feature(positions, kind="LineString", **properties):
    geometry = {"type": kind, "coordinates": positions}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


@pytest.fixture
def saved(tmp_path):
    def save(*features, **members):
        path = tmp_path / "streets.geojson"
        path.write_text(json.dumps({"type": "FeatureCollection", "features": features, **members}))
        return path

    return save


def track(source, folder, **options):
    route(source, gpx=folder / "route.gpx", **options)
    return (
        gpxpy.parse((folder / "route.gpx").read_text(encoding="utf-8")).tracks[0].segments[0].points
    )


ACROSS, UP = [[0, 1], [1, 1], [3, 1]], [[1, 0], [1.0, 1.0, 99], [1, 1], [1, 2]]


def test_lines_meet_where_they_share_a_position(saved):
    cross = read_graph(saved(feature(ACROSS), feature(UP), feature([5, 5], "Point")))
    assert cross.edges == (("0,1", "1,1"), ("1,1", "3,1"), ("1,0", "1,1"), ("1,1", "1,2"))
    assert read_graph(saved(feature([ACROSS, UP], "MultiLineString"))) == cross
    assert read_graph(saved(feature(ACROSS), feature([[2, 0], [2, 2]]))).m == 2  # a bridge
    assert read_graph(saved(feature(ACROSS), feature(ACROSS[::-1]))).m == 2
    twins = saved(feature(ACROSS, oneway=False), feature(ACROSS[::-1], oneway=False))
    assert read_graph(twins).m == 1
    eight = [[0, 0], [1, 1], [2, 2], [2, 0], [1, 1], [0, 2], [0, 0]]
    assert count_cycles(read_graph(saved(feature(eight)))) == 4
    assert read_graph(saved(feature(ACROSS, u=7, v=8), feature(UP, u=8, v=9))).edges == (
        (7, 8),
        (8, 9),
    )


def test_a_feature_to_a_line_is_one_network(cli):
    text = "".join(json.dumps(feature(each)) + "\n" for each in (ACROSS, UP))
    assert json.loads(cli("info", "-", "--json", stdin=text).stdout)["m"] == 4


def test_lengths(saved, monkeypatch):
    degree = Decimal("111195.084")
    assert route(saved(feature([[179.5, 0], [-179.5, 0]]))).length == 2 * degree
    assert round(route(saved(feature([[0, 60], [0.001, 60]]))).length * 1000 / degree, 3) == 1
    split = read_graph(saved(feature(ACROSS, km=1), feature(UP, km=0.5)), weight="km")
    assert [round(float(km), 3) for km in split.weights] == [0.333, 0.667, 0.25, 0.25]
    assert sum(split.weights) == 1.5
    assert route(saved(feature([[500, 0], [800, 400]]))).length == 1000
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}}
    mercator = saved(feature([[0, 0], [111319.4908, 0]]), crs=crs)
    assert route(mercator).length == 2 * degree
    monkeypatch.setitem(sys.modules, "pyproj", None)
    with pytest.raises(InputError, match=r"eulertrace\[geo\]"):
        route(mercator)
    for name in ("urn:ogc:def:crs:OGC:1.3:CRS84", "urn:ogc:def:crs:EPSG::4326", "+init=epsg:4326"):
        crs["properties"]["name"] = name
        assert route(saved(feature([[0, 0], [1, 0]]), crs=crs)).length == 2 * degree


@pytest.mark.parametrize(
    ("item", "message"),
    [
        (feature([[0, 0]]), "feature 1: a line needs two"),
        (feature([[0, 0], [None, 1]]), "feature 1: expected two finite"),
        (feature([[0, 0], [float("nan"), 1]]), "feature 1: expected two finite"),
        (feature(None), "feature 1: a LineString needs an array"),
        (feature(ACROSS, "Curve"), "feature 1: .*'Curve'"),
        (7, "feature 1: expected an object"),
        (feature(ACROSS, oneway="sometimes"), "feature 1: oneway = 'sometimes'"),
    ],
)
def test_bad_features_are_named(saved, item, message):
    with pytest.raises(InputError, match=message):
        read_graph(saved(feature(UP), item))


def test_a_track_follows_each_shape_as_it_is_driven(saved, tmp_path):
    bend, loop = [[0, 0], [1, 1], [2, 0]], [[2, 0], [3, 1], [3, 0], [2, 0]]
    path = saved(
        feature(bend, oneway="-1"), feature([[2, 0], [1, -1], [0, 0]]), feature(loop, oneway=-1)
    )
    for source in (path, read_graph(path)):
        points = [(p.longitude, p.latitude) for p in track(source, tmp_path, start="0.1,0.2")]
        assert points == [(0, 0), (1, -1), (2, 0), (3, 0), (3, 1), (2, 0), (1, 1), (0, 0)]


@pytest.mark.parametrize("places", [True, False])
def test_a_shape_that_runs_against_its_edge(places, tmp_path):
    graph = nx.Graph()
    graph.add_edge("a", "b", geometry="LINESTRING (2 0, 1 1, 0 0)")
    graph.add_edge("b", "c", geometry="LINESTRING (2 0, 3 1, 4 0)")
    for x, v in enumerate("abc" * places):
        graph.nodes[v].update(x=2 * x, y=0)
    assert [p.longitude for p in track(graph, tmp_path, end="c")] == [0, 1, 2, 3, 4]


def test_projected_graphml_and_labels_that_look_like_markup(cli, tmp_path):
    label = "</name>&$x^2$ \u00e9"
    city = nx.MultiDiGraph(crs="EPSG:32632")
    city.add_node(label, x="500000", y="0")
    city.add_node("b", x="500000", y="110530.159")
    city.add_edges_from([(label, "b"), ("b", label)], oneway="False", length="5")
    nx.write_graphml(city, path := tmp_path / "city.graphml")
    points = track(path, tmp_path, oneway="oneway", plot=tmp_path / "map.svg")
    assert [(p.name, p.longitude, round(p.latitude, 5)) for p in points] == [
        (label, 9, 0),
        ("b", 9, 1),
        (label, 9, 0),
    ]
    texts = set(ElementTree.parse(tmp_path / "map.svg").getroot().itertext())
    assert {f"start: {label}", "twice"} <= texts
    assert "once" not in texts
    assert track(nx.relabel_nodes(city, {"b": "\x00"}), tmp_path)[1].name == "\\x00"


def test_lettered_one_way_streets_are_not_misread_beside_another_direction(tmp_path):
    path = tmp_path / "streets.csv"
    path.write_text("u,v,oneway,direction\na,b,B,both\nb,c,F,\na,c,F,\n")
    with pytest.raises(InputError, match="oneway='oneway' if that column is to hold"):
        route(path)


@pytest.mark.parametrize(
    ("first", "others", "one_way"),
    [
        ({"other_tags": '"lanes"=>"2","oneway"=>"yes"', "oneway": None}, {}, True),
        ({"other_tags": '"oneway:bicycle"=>"yes"'}, {}, False),
        ({"other_tags": '"junction"=>"roundabout"'}, {}, True),
        ({"junction": "roundabout", "direction": "clockwise"}, {}, True),
        ({"junction": "roundabout", "oneway": "no"}, {}, False),
        ({"direction": "forward"}, {"oneway": "no"}, False),
        ({"oneway": "F"}, {"oneway": "B", "direction": "both"}, True),
    ],
)
def test_one_way_streets_as_maps_export_them(saved, first, others, one_way):
    path = saved(feature(ACROSS, **first), feature([[0, 1], [2, 2], [3, 1]], **others))
    assert list(read_graph(path, oneway="auto").one_way) == [one_way, False]
    assert route(path).count == (1 if one_way else 2)
    assert route(path, oneway="none").count == 2


def test_a_walker_covers_a_line_once_that_is_listed_both_ways(saved):
    path = saved(feature(ACROSS), feature(ACROSS[::-1]))
    assert route(path, oneway="none", end="3,1").tour.edges == (0,)


def test_two_sides_of_a_block_are_two_streets_though_equally_long(saved):
    sides = [[0, 0], [1, 0], [1, 1]], [[1, 1], [0, 1], [0, 0]]
    found = route(saved(*(feature(side, km=2, oneway="no") for side in sides)), weight="km")
    assert (found.tour.edges, found.repeated, found.count) == ((0, 1), (), 2)


def test_a_start_with_its_coordinates_swapped_is_refused(cli):
    village = Path(__file__).parents[2] / "examples/village.geojson"
    result = cli("route", village, "--largest-part", "--start", "49.0001,8.4")
    assert (result.exit_code, "far outside" in result.stderr) == (2, True)
    assert cli("route", village, "--largest-part", "--start", "8.4,49.0001").exit_code == 0
