"""Takes the reading that has the strongest evidence, and refuses a text that has two."""

from collections.abc import Iterable, Iterator, Sequence

from eulertrace.errors import InputError
from eulertrace.formats.doubts import Choice, Doubt, extended
from eulertrace.formats.layouts import (
    bare_edges,
    header,
    lists,
    matrix,
    metis,
    notation,
    sections,
    sizes,
    unkeyed_lists,
)
from eulertrace.formats.layouts.fit import Evidence, Fit, Text
from eulertrace.formats.options import Reading, remark
from eulertrace.graph import Graph

_EDGES = (bare_edges, sizes, header, sections)
# The layouts that each format allows. "table" allows all, and "edgelist" is also an extension's.
_LAYOUTS = {"edgelist": _EDGES, "adjlist": (lists,), "matrix": (matrix,), "metis": (metis,)}


def read(blocks: Iterable[str], reading: Reading) -> Iterator[Graph]:
    best, *others = sorted(_fits(Text(blocks, reading)), key=lambda fit: -fit.evidence)
    others = [fit for fit in others if fit.options != best.options]
    tied = [fit for fit in others if fit.evidence == best.evidence]
    if tied or best.graphs is None:
        sign = next(fit.sign for fit in (best, *tied) if fit.sign)
        raise Doubt(sign, *_choices([best, *others], [best, *others]))
    reading.account.layout = best.layout
    try:
        yield from best.graphs()
    except InputError as error:
        unsure = others if best.evidence < Evidence.NAMES else []
        raise extended(error, choices=_choices(unsure, [best, *others])) from None
    for fit in others if best.evidence == Evidence.PLAIN else ():
        if fit.evidence == Evidence.CHANCE:
            remark(f"{fit.sign}; use {next(_choices([fit], [best]))}")


def _fits(text: Text) -> Iterator[Fit]:
    """The readings that the options leave open."""
    reading = text.reading
    kind = reading.account.format
    layouts = _LAYOUTS.get(kind, _EDGES if reading.columns else (metis, matrix, *_EDGES))
    if kind in ("table", "csv", "tsv") or (kind == "edgelist" and not reading.format):
        layouts = (notation, lists, unkeyed_lists, *layouts)
    for layout in layouts:
        for fit in layout.fits(text):
            if reading.header in (None, fit.options.get("header", reading.header)):
                yield fit
                if fit.evidence == Evidence.MARKS:
                    return


def _choices(fits: Sequence[Fit], rivals: Sequence[Fit]) -> Iterator[Choice]:
    """For each reading, an option that sets it apart from each rival that is as strong."""
    for fit in (fit for fit in fits if fit.graphs):
        options: dict[str, object] = {}
        for rival in (each for each in rivals if each.evidence >= fit.evidence):
            apart = [k for k, value in fit.options.items() if rival.options.get(k, value) != value]
            if apart and options.keys().isdisjoint(apart):
                options[apart[0]] = fit.options[apart[0]]
        yield Choice(f"it is {fit.layout}", options)
