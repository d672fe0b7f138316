import gzip
import struct

import pytest

import eulertrace as et
import turn_rules
from eulertrace import InputError

HEADER = b">>planar_code<<"
OCTAHEDRON = turn_rules.eulerian_triangulation(6, 0)


def encoded(graph, entry="B", order=">", turned=0):
    """``turned`` moves the start of each list, which leaves the embedding as it is."""
    numbers = [graph.n]
    for v, edges in enumerate(graph.rotation.values()):
        ring = [sum(graph.ends[edge]) - v + 1 for edge in edges]
        at = turned * v % len(ring)
        numbers += [*ring[at:], *ring[:at], 0]
    prefix = {"B": b"", "H": bytes(1), "I": bytes(3)}[entry]
    return prefix + struct.pack(f"{order}{len(numbers)}{entry}", *numbers)


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (HEADER + encoded(OCTAHEDRON), "graph"),
        (HEADER + encoded(OCTAHEDRON, "H"), "graph"),
        (b">>planar_code le<<" + encoded(OCTAHEDRON, "H", "<"), "graph"),
        (b">>planar_code be<<" + encoded(OCTAHEDRON, "I"), "graph"),
        (gzip.compress(HEADER + encoded(OCTAHEDRON), mtime=0), "graph.gz"),
        (encoded(OCTAHEDRON), "graph.pc"),
    ],
    ids=range(6),
)
def test_every_width_gives_the_same_embedding(read, content, name):
    graph = read(content, name)
    assert (graph.vertices, graph.ends) == (range(1, 7), OCTAHEDRON.ends)
    assert list(graph.rotation.values()) == list(OCTAHEDRON.rotation.values())


def test_a_stream_gets_a_line_per_graph(cli):
    # 62 vertices are written as ">", like the start of a header.
    wide = turn_rules.eulerian_triangulation(62, 1)
    stream = HEADER + encoded(OCTAHEDRON) + encoded(wide) + HEADER + encoded(OCTAHEDRON)
    counts = [32, et.count_cycles(wide, turns="a-trail"), 32]
    result = cli("count", "-", "--turns", "a-trail", stdin=stream)
    assert list(map(int, result.stdout.split())) == counts
    assert cli("count", "-", stdin=HEADER).exit_code == 0
    cut = cli("count", "-", "--turns", "a-trail", stdin=stream[:-1])
    assert (cut.exit_code, len(cut.stdout.split())) == (2, 2)
    assert "graph 3: the data is cut off" in cut.stderr


@pytest.mark.parametrize("turned", range(4))
def test_parallel_edges_are_matched_as_the_plane_demands(read, turned):
    graph = read(HEADER + encoded(turn_rules.circles(3, 3), turned=turned))
    assert et.count_cycles(graph, turns="non-crossing", up_to_reversal=True) == 104290


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ([2, 3, 0, 1, 0], "vertex 1 lists 3, but there are only 2"),
        ([2, 2, 0, 0], "does not list it back"),
        ([2, 0, 1, 0], "does not list it back"),
        ([1, 1, 1, 1, 1, 0], "which ends of several"),
        ([3, 1, 2, 1, 3, 0, 1, 3, 0, 1, 2, 0], "no embedding in the plane"),
        ([0, 0, 0, 255, 0, 0, 255], "limit"),
    ],
)
def test_bad_code_names_its_cause(read, body, message):
    with pytest.raises(InputError, match=f"graph 1: .*{message}"):
        read(HEADER + bytes(body))
