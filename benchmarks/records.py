"""Counts past the published tables, each made twice. Together they take about an hour."""

import argparse
import json

from harness import EULERTRACE, header, row, run

RECORDS = (
    "cocktail:7",
    "aztec:9",
    *(f"multipartite:{n},{n}" for n in (8, 10, 12)),
    *(f"multipartite:{n},{n},{n}" for n in (4, 5, 6)),
    "aztec:10",
    "torus:8,8",
    "cocktail:8",
    "aztec:11",
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", default=RECORDS, help="such as torus:8,8")
    header("Family", "Engine", "Checked by", "CPU time", "Memory", "Up to reversal")
    for family in parser.parse_args().families:
        flags = ["--up-to-reversal", "--verify", "--max-time", 86400, "--json"]
        result = run([*EULERTRACE, "count", "--family", family, *flags], 1)
        record = json.loads(result.stdout)
        cost = f"{result.cpu_seconds:.0f} s", f"{result.megabytes:.0f} MB"
        row(family, record["method"], *record["verified_by"], *cost, record["count"])


if __name__ == "__main__":
    main()
