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


def read_assembly(
    path: Path,
    *,
    copies: Mapping[str, int] | Path | None = None,
    encoding: str | None = None,
    max_time: float | None = None,
) -> list[AssemblyComponent]:
    """The components of an assembly graph in GFA 1, with copy numbers fitted to their depths.

    ``copies`` fixes some or all of them: by segment name, or as the path of a table. An
    ``InputWarning`` tells of a poor or doubtful fit. ``max_time`` limits the fitting.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "circle.gfa")
    ...     _ = path.write_text("S a * DP:f:30\\nS r * DP:f:58\\nL a + r + 0M\\nL r + r + 0M\\n"
    ...                         "L r + a + 0M\\n")
    ...     (component,) = read_assembly(path)
    >>> component.copies, component.count(), list(component.structures())
    ({'a': 1, 'r': 2}, 1, ['a+,r+,r+'])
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
    """Segments that links hold together. ``read_assembly`` makes these.

    A structure is a circle that uses each segment as often as ``copies`` says, along links.
    Rotations and the reverse complement are the same structure. ``threads``, ``max_time``,
    ``max_memory`` and ``progress`` are as in ``count_cycles``.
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

    def count(self, *, verify: bool = False, **limits: Unpack[Limits]) -> int:
        """The number of structures. If it is 0, ``reason`` says why."""
        return self._component.count(_settings(limits, verify))[0]

    def reason(self, **limits: Unpack[Limits]) -> str | None:
        """Why there is no structure, naming the segments to blame; or None if there is one."""
        return self._component.reason(_settings(limits))

    def structures(self, *, limit: int | None = None, **limits: Unpack[Limits]) -> Iterator[str]:
        """Each structure once, lazily, as a path such as "u1+,u2-"; up to ``limit`` of them."""
        return self._component.paths(limit, _settings(limits))

    def sample(self, n: int = 1, *, seed: int | None = None, **limits: Unpack[Limits]) -> list[str]:
        """``n`` independent draws, exactly uniform over what ``structures`` lists."""
        return list(self._component.draws(n, seed, _settings(limits)))

    def sequence(self, path: str) -> str:
        """The bases of a circular path, with every overlap checked and written once."""
        return self._component.sequence(path)
