"""The public face of assembly graphs: a component, with its copy numbers and its structures."""

from __future__ import annotations

import time
from collections.abc import Iterator, Mapping
from typing import Unpack

from eulertrace.applications.structures.component import Component
from eulertrace.applications.structures.fitting import fit
from eulertrace.applications.structures.gfa import DEPTH_TAGS, TOTAL_TAGS, read_gfa
from eulertrace.counting.settings import Settings
from eulertrace.errors import InputError
from eulertrace.formats.limits import require
from eulertrace.formats.options import remark
from eulertrace.formats.text.decoding import Path, naming
from eulertrace.runtime.budget import Budget
from eulertrace.runtime.resources import Limits, Resources
from eulertrace.signatures import keywords


@keywords()
def read_assembly(
    path: Path,
    *,
    copies: Mapping[str, int] | Path | None = None,
    encoding: str | None = None,
    max_time: float | None = None,
) -> list[AssemblyComponent]:
    """Read an assembly graph in GFA 1, and fit a copy number to each segment's read depth.

    A *segment* is a stretch of sequence, and a *link* says which may follow which. A segment's
    *copy number* is how often it occurs in the genome. Depths are noisy, and one wrong copy number
    changes the count, so look at the fit before you use a count.

    Args:
        path: The file, which may be compressed; or "-" for standard input.
        copies: Copy numbers that you know, by segment name, or the path of a table of them. The
            other segments are fitted around these.
        encoding: The encoding of text that is not UTF-8 and does not mark its own.
        max_time: The seconds after which the fit is stopped. The default is 3600.

    Returns:
        The components, which are the sets of segments that links hold together, in file order.

    Raises:
        InputError: The file is malformed, or has no depths and `copies` is not given.
        BudgetError: The fit passed `max_time`.

    Warns:
        InputWarning: The fit is poor, or other copy numbers fit nearly as well.

    Examples:
        >>> (plastid,) = et.read_assembly("examples/plastid.gfa")
        >>> plastid.copies
        {'lsc': 1, 'ir': 2, 'ssc': 1, 'stray': 0}
    """
    return list(map(AssemblyComponent, read_components(path, copies, encoding, max_time)))


def read_components(
    path: Path, copies: object, encoding: str | None, max_time: float | None
) -> list[Component]:
    seconds = Budget(max_time).seconds
    if isinstance(copies, str) and path == copies == "-":
        raise InputError("the graph and --copies cannot both come from standard input")
    assembly, stated = read_gfa(path, encoding), {}
    if copies is not None:
        from eulertrace.applications.structures.stated_copies import stated_copies

        stated = stated_copies(copies, {each.name for each in assembly.segments})
    if not (stated or any(each.depth for each in assembly.segments)):
        with naming(path):
            raise InputError(
                f"no segment has a depth (a tag {', '.join(DEPTH_TAGS)}, or {', '.join(TOTAL_TAGS)}"
                " with a length); give the copy numbers with --copies"
            )
    components, deadline = [], time.monotonic() + seconds
    for number, part in enumerate(assembly.components(), 1):
        own = {s: stated[each.name] for s, each in enumerate(part.segments) if each.name in stated}
        fitted = fit(part, own, deadline)
        require(sum(fitted.copies), "edges", f"the copies of component {number}")
        for text in (*part.remarks(), *fitted.remarks):
            remark(f"component {number}: {text}")
        components.append(Component(path, number, part, fitted))
    return components


def _settings(limits: Limits, verify: bool = False) -> Settings:
    Resources(**limits)  # refuses bad limits even where no work needs them
    return Settings(verify=verify, **limits)


class AssemblyComponent:
    """A set of segments that links hold together, as `read_assembly` returns it.

    A *structure* is a circular genome that fits the component: a circle that follows links, and
    uses each segment as often as `copies` says. Its rotations and its reverse complement are the
    same structure. It is written as a *path* such as "a+,b-", where "-" marks a reversed segment.

    Examples:
        >>> (plastid,) = et.read_assembly("examples/plastid.gfa")
        >>> plastid.depths["ir"], round(plastid.unit_depth, 1), plastid.copies["ir"]
        (197.0, 98.5, 2)
    """

    def __init__(self, component: Component) -> None:
        self._component = component

    @property
    def copies(self) -> dict[str, int]:
        """The copy number of each segment, by name. To change them, read the graph again."""
        return dict(self._component.copies)

    @property
    def depths(self) -> dict[str, float | None]:
        """The depth of each segment, or None where the file has none."""
        return dict(self._component.depths)

    @property
    def unit_depth(self) -> float | None:
        """The depth of one copy, or None if nothing was fitted to a depth."""
        return self._component.unit_depth

    def __repr__(self) -> str:
        copies = self._component.copies
        return f"<AssemblyComponent: {len(copies)} segments, {sum(copies.values())} copies>"

    @keywords(Resources)
    def count(self, *, verify: bool = False, **limits: Unpack[Limits]) -> int:
        """Count the structures. Takes the shared [limit keywords][].

        Args:
            verify: Check the count in another way. This does not check the copy numbers.

        Returns:
            The exact count. If it is 0, `reason` says why.

        Examples:
            >>> et.read_assembly("examples/plastid.gfa")[0].count()
            2
        """
        return self._component.count(_settings(limits, verify))[0]

    @keywords(Resources)
    def reason(self, **limits: Unpack[Limits]) -> str | None:
        """Say why there is no structure. Takes the shared [limit keywords][].

        Returns:
            A sentence that names the segments to blame, or None if there is a structure.

        Examples:
            >>> copies = {"lsc": 2, "ir": 2, "ssc": 1, "stray": 0}
            >>> et.read_assembly("examples/plastid.gfa", copies=copies)[0].reason()
            'the links from the start of lsc ... lead only to the start of ir (2 copies)'
        """
        return self._component.reason(_settings(limits))

    @keywords(Resources)
    def structures(self, *, limit: int | None = None, **limits: Unpack[Limits]) -> Iterator[str]:
        """List the structures, even if they are too many to count.

        Takes the shared [limit keywords][].

        Args:
            limit: Stop after this many.

        Returns:
            An iterator that gives the path of each structure once.

        Examples:
            >>> list(et.read_assembly("examples/plastid.gfa")[0].structures())
            ['lsc+,ir+,ssc+,ir-', 'lsc+,ir+,ssc-,ir-']
        """
        return self._component.paths(limit, _settings(limits))

    @keywords(Resources)
    def sample(self, n: int = 1, *, seed: int | None = None, **limits: Unpack[Limits]) -> list[str]:
        """Draw structures independently at random, each with exactly the same chance.

        Takes the shared [limit keywords][] and [seed][].

        Args:
            n: The number of draws.

        Returns:
            A list of `n` paths.

        Raises:
            InputError: There is no structure.

        Examples:
            >>> et.read_assembly("examples/plastid.gfa")[0].sample(seed=1)
            ['lsc+,ir+,ssc-,ir-']
        """
        return list(self._component.draws(n, seed, _settings(limits)))

    def sequence(self, path: str) -> str:
        """Spell out the bases of a structure.

        Args:
            path: A circular path, as `structures` and `sample` give it.

        Returns:
            The bases, with the overlap between each two segments written once.

        Raises:
            InputError: The path follows no link, an overlap does not match, or the file lacks
                a segment's bases.

        Examples:
            >>> et.read_assembly("examples/plastid.gfa")[0].sequence("lsc+,ir+,ssc+,ir-")
            'ATCGGCAGCAGGCCGGGAGTCCCTCGATTCAAATGACGGAGAGGCGTCATTTGA'
        """
        return self._component.sequence(path)
