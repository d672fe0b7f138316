from collections.abc import Iterable, Iterator
from typing import Any

import click

from eulertrace.applications.structures.api import read_components
from eulertrace.applications.structures.component import Component
from eulertrace.arguments import whole_number
from eulertrace.arithmetic.integers import decimal
from eulertrace.cli import flags
from eulertrace.cli.inputs import announce, encoding
from eulertrace.cli.output import emit, emit_json, remark
from eulertrace.cli.progress import progress_bar
from eulertrace.counting.settings import Settings
from eulertrace.display import printable
from eulertrace.errors import InputError, VerificationError
from eulertrace.formats.account import counted
from eulertrace.runtime.resources import Resources

_LINE_WIDTH = 70


@flags.command("structures")
@click.argument("path", metavar="FILE.gfa")
@click.option(
    "--copies", metavar="FILE", help="Rows of a segment and its copies [fitted to depth]."
)
@click.option("--list", "listing", is_flag=True, help="Write every structure as a path.")
@click.option("--limit", type=int, metavar="N", help="List at most this many for a component.")
@click.option("--sample", type=int, metavar="N", help="Write N uniform structures for a component.")
@flags.switch("--fasta", "Write sequences, not paths. Without --sample it implies --list.")
@encoding
@flags.seed
@flags.verify
@flags.budget
@flags.json
def command(
    path: str,
    copies: str | None,
    listing: bool,
    limit: int | None,
    sample: int | None,
    fasta: bool,
    encoding: str | None,
    seed: int | None,
    verify: bool,
    as_json: bool,
    **options: Any,
) -> None:
    """Count the circular genomes that fit an assembly graph: a line per component.

    A structure is a circle that uses each segment its number of times, along the links of the GFA 1
    file. Rotations and the reverse complement are one structure. The count is only as good as the
    copy numbers, which are fitted to the depths and shown on stderr.

    \b
    Examples:
      eulertrace structures examples/plastid.gfa
      eulertrace structures examples/plastid.gfa --list --fasta
      eulertrace structures examples/plastid.gfa --sample 3 --seed 1
    """
    if sample is not None and (listing or limit is not None):
        raise InputError("--sample takes neither --list nor --limit")
    listing = listing or (fasta and sample is None)
    if limit is not None and not listing:
        raise InputError("--limit is for --list")
    whole_number(limit or 0, "limit", 0)
    whole_number(sample or 0, "the number of samples", 0)
    Resources(**options)
    counting, found = not listing and sample is None, False
    components = read_components(path, copies, encoding, options["max_time"])
    segments = counted(sum(len(each.copies) for each in components), "segment")
    links = counted(sum(each.links for each in components), "link")
    announce(path, lambda: f"{segments}, {links}, bidirected, from GFA")
    for component in components:
        if not (counting and as_json):
            _show_copies(component)
        if component.number > 1 and not (counting or as_json or fasta):
            emit("")
        with progress_bar() as progress:
            settings = Settings(verify=verify, progress=progress, **options)
            if counting:
                _emit_count(component, settings, as_json)
                continue
            count = _count(component, settings)[0] if verify else None
            if sample is None:
                paths = component.paths(limit, settings)
                if count is not None:
                    paths = _counted(paths, count if limit is None else min(count, limit))
                if not _emit_structures(component, paths, fasta, as_json) and limit != 0:
                    _explain(component, settings)
            elif not _explain(component, settings):
                _emit_structures(component, component.draws(sample, seed, settings), fasta, as_json)
                found = True
    if sample is not None and not found:
        raise InputError("there is no structure to draw")


def _show_copies(component: Component) -> None:
    """A component without copies gets only the reason for its 0."""
    if not any(component.copies.values()):
        return
    unit = component.unit_depth
    remark(f"component {component.number}" + (f": one copy has depth {unit:.5g}" if unit else ""))
    width = max(len("segment"), *map(len, component.copies))
    remark(f"  {'segment':<{width}} {'depth':>10} {'copies':>7}")
    for name, depth in component.depths.items():
        shown = "-" if depth is None else f"{depth:.5g}"
        remark(f"  {name:<{width}} {shown:>10} {component.copies[name]:>7}")


def _count(component: Component, settings: Settings) -> tuple[int, list[str]]:
    count, checks = component.count(settings)
    if checks:
        remark(f"verified by {' and '.join(checks)}")
    return count, checks


def _explain(component: Component, settings: Settings) -> str | None:
    if reason := component.reason(settings):
        remark(f"component {component.number}: no structure: {reason}")
    return reason


def _emit_count(component: Component, settings: Settings, as_json: bool) -> None:
    count, checks = _count(component, settings)
    reason = _explain(component, settings)
    if not as_json:
        emit(decimal(count))
        return
    record = {"component": component.number, "count": decimal(count), "copies": component.copies}
    fit = {"depths": component.depths, "unit_depth": component.unit_depth}
    emit_json({**record, **fit, "reason": reason, "verified_by": checks})


def _counted(paths: Iterable[str], expected: int) -> Iterator[str]:
    listed = 0
    for path in paths:
        listed += 1
        yield path
    if listed != expected:
        raise VerificationError(f"mismatch: {listed} structures were listed, not {expected}")


def _emit_structures(
    component: Component, paths: Iterable[str], fasta: bool, as_json: bool
) -> bool:
    """Whether there were any."""
    at, number = 0, component.number
    for at, path in enumerate(paths, 1):
        bases = component.sequence(path) if fasta else ""
        if as_json:
            emit_json({"component": number, "path": path, **({"sequence": bases} if fasta else {})})
        elif fasta:
            title = f">component_{number}_structure_{at} length={len(bases)} circular=true"
            lines = (bases[i : i + _LINE_WIDTH] for i in range(0, len(bases), _LINE_WIDTH))
            emit("\n".join((f"{title} path={printable(path)}", *lines)))
        else:
            emit(printable(path))
    return at > 0
