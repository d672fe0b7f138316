"""Orbits and class counts against their targets, from the command line and from Python."""

import tempfile

import eulertrace as et
from harness import (
    EULERTRACE,
    agree,
    header,
    random_regular,
    row,
    run,
    seconds,
    shuffled,
    timed,
    write_edges,
)


def main() -> None:
    header("Case", "Measured", "Target")
    with tempfile.TemporaryDirectory() as folder:
        path = write_edges(shuffled(et.families.complete(9)), folder)
        options = ["--method", "trace", "--symmetry", "all", "--threads", 2]
        orbits = run([*EULERTRACE, "count", path, *options])
        agree("K9", orbits.stdout, "911520057021235200\n")
        row("K9 (g = 28) by orbits, command line", seconds(orbits.seconds), "10 s")

        graph = random_regular(4, 19)
        case = "All classes modulo 2, random 4-regular, g = 20, length 38"
        for name, circuits in (("closed walks", False), ("circuits", True)):
            took, table = timed(
                lambda circuits=circuits: et.homology.walk_distribution(
                    graph, length=38, nonbacktracking=circuits, threads=2
                )
            )
            agree(name, table[[1] * 38], 38 * et.count_cycles(graph))
            row(f"{case}: {name}", seconds(took), "5 s")
        path = write_edges(graph, folder)
        printed = run([*EULERTRACE, "walks", path, "--length", 38, "--threads", 2])
        agree("rows", printed.stdout.count("\n"), 2**20 + 1)
        row(f"{case}: printed", f"{seconds(printed.seconds)}, {printed.megabytes:.0f} MB", "5 s")


if __name__ == "__main__":
    main()
