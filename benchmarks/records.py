"""Counts past the published tables. Together they take about three hours, and 22 GB."""

import argparse
import json

from harness import EULERTRACE, header, row, run

RECORDS = (
    "cocktail:7",
    "aztec:9",
    *(f"multipartite:{n},{n}" for n in (8, 10, 12, 14)),
    *(f"multipartite:{n},{n},{n}" for n in (4, 5, 6, 7)),
    "aztec:10",
    "torus:8,8",
    "cocktail:8",
    "cocktail:9",
    "cocktail:10",
    "sun:11",
    "sun:13",
    "paley:17",
    "dgm:5",
    "dgm:6",
    *(f"triangular:{n}" for n in (10, 11, 12)),
)
# A second count of these would double the hours, so their spare modulus is their check.
COUNTED_ONCE = ("torus:9,9", "aztec:11", "aztec:12", "torus:10,10")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "families", nargs="*", default=RECORDS + COUNTED_ONCE, help="such as torus:8,8"
    )
    header("Family", "Engine", "Checked by", "CPU time", "Memory", "Up to reversal")
    for family in parser.parse_args().families:
        flags = ["--up-to-reversal", "--max-time", 86400, "--max-memory", "22G", "--json"]
        flags += [] if family in COUNTED_ONCE else ["--verify"]
        result = run([*EULERTRACE, "count", "--family", family, *flags], 1)
        record = json.loads(result.stdout)
        cost = f"{result.cpu_seconds:.0f} s", f"{result.megabytes:.0f} MB"
        unverified = "a spare modulus" if family in COUNTED_ONCE else "only in part"
        row(
            family,
            record["method"],
            " and ".join(record["verified_by"]) or unverified,
            *cost,
            record["count"],
        )


if __name__ == "__main__":
    main()
