"""Splits a line into cells, and finds the delimiter that a table uses."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import pairwise

from eulertrace.formats.statements.column_names import vertex_columns

Splitter = Callable[[str], list[str] | None]
"""Gives None for a line with a quotation mark that is not closed."""

BLANKS = " "
"""As a delimiter: any run of white space."""
GAPS = "  "
"""As a delimiter: a tab or two spaces at least, so that single spaces stay inside cells."""
UNCLOSED = r"^(?:[\w.]++(?: ?= ?)?)?[(\[{][^)\]}]*+$"
"""A cell such as "(1" or "edge(a", which was cut out of some other syntax."""

_SPECIAL = re.compile("[\"'\u201c({\\[]")
_QUOTED = r""""((?:[^"]++|"")*+)"|'([^']*+)'|\u201c([^\u201c\u201d]*+)\u201d"""
# What networkx writes: a dict of attributes at the end of the line, and tuples as labels.
_DICT = r"""\{['"].*|"""
_BRACKETED = r"""\{[^{}]*+\}|\[[^\[\]]*+\]|\((?:[^()]++|\([^()]*+\))*+\)"""
_DECIMAL_COMMAS = r"[^\s,]++\s++[^\s,]++(?:\s++(?:[^\s,]++|[+-]?\d++,\d++))++"


@cache
def splitter(delimiter: str) -> Splitter:
    if delimiter == BLANKS:
        between, plain, padding = r"\s++", r"\S++", ""
    elif delimiter == GAPS:
        between, plain, padding = r"\s{2,}+|\t", r"\S++(?: \S++)*+", ""
    else:
        between = re.escape(delimiter)
        plain, padding = f"[^{between}]*+", rf"[^\S{between}]*+"
    end = f"{padding}(?:{between}|$)"
    # A trailing comment is one cell, whatever quotation marks it holds.
    comment = r"|(?<=\s)#\s.*" if delimiter.startswith(" ") else ""
    cell, cell_or_dict = (
        rf"{padding}(?:(?:{_QUOTED}){end}|({first}{_BRACKETED}{comment}|{plain}){end})"
        for first in ("", _DICT)
    )

    def split(text: str) -> list[str] | None:
        if _SPECIAL.search(text) or delimiter == GAPS:
            pattern = _compiled(cell_or_dict if text.rstrip().endswith("}") else cell)
            found = pattern.findall(text.strip() if comment else text)
            if any(bare[:1] == '"' for _, _, _, bare in found):
                return None
            cells = [(a.replace('""', '"') or b or c or bare).strip() for a, b, c, bare in found]
        elif delimiter == BLANKS:
            return text.split()
        else:
            cells = list(map(str.strip, text.split(delimiter)))
        while cells and not cells[-1]:
            cells.pop()
        return cells

    return split


_compiled = cache(re.compile)


def find_delimiter(lines: Sequence[str]) -> str:
    """The delimiter of a sample of lines. Labels and other cells may hold its rivals."""
    text = "\n".join(lines)
    rivals = [delimiter for delimiter in ("\t", ";", ",", "|") if delimiter in text]
    if rivals and all(line.split()[1:2] in (["->"], ["--"]) for line in lines):
        return BLANKS
    tables = {each: _split_all(lines, each) for each in (*rivals, BLANKS)}
    if len({len(uncommented(row)) for row in tables[BLANKS]}) > 1:
        gapped = _split_all(lines, GAPS)
        if len({len(row) for row in gapped}) == 1 and len(gapped[0]) > 1:
            tables = {each: tables[each] for each in rivals} | {GAPS: gapped}
    fitting = [each for each, rows in tables.items() if _fits(each, rows)]
    # The true delimiter shows a header, or else vertices that occur in both columns.
    for evidence in (_has_header, _shares_labels):
        for each in fitting:
            if evidence(tables[each]):
                return each
    if fitting[:1] == [","] and all(re.fullmatch(_DECIMAL_COMMAS, line.strip()) for line in lines):
        return BLANKS
    return fitting[0] if fitting else next(iter(tables))


def uncommented(cells: list[str]) -> list[str]:
    """Between blanks, a word that starts with # after the two vertices opens a comment."""
    for at in range(1, len(cells)):
        if cells[at] in ("#", "//") or (at > 1 and cells[at][:1] == "#"):
            return cells[:at]
    return cells


def is_dict(cell: str) -> bool:
    return cell.startswith(("{}", "{'", '{"')) and cell.endswith("}")


def dict_items(text: str) -> Iterator[tuple[str, str]]:
    """The outermost items of a dict as Python prints it, with nothing evaluated."""
    depth, key, item = 0, "", ""
    tokens = r"""'(?:[^'\\]++|\\.)*+'|"(?:[^"\\]++|\\.)*+"|[^'"{}()\[\]:,]++|."""
    for token in re.findall(tokens, text[1:-1] + ","):
        depth += (token in "{([") - (token in "})]")
        if depth or token not in ":,":
            item += token
        elif token == ":":
            key, item = item.strip().strip("'\""), ""
        elif key:
            # NumPy and the decimal module print np.float64(2.5) and Decimal('2.5').
            yield key, re.sub(r"^[\w.]++\((.*)\)$", r"\1", item.strip()).strip("'\"")
            item = ""


def _split_all(lines: Sequence[str], delimiter: str) -> list[list[str]]:
    rows = map(splitter(delimiter), lines)
    return [[""] if row is None else row for row in rows if row != []]


def _fits(delimiter: str, rows: list[list[str]]) -> bool:
    split = sum(len(row) - row.count("") > 1 for row in rows)
    if _has_header(rows) and split > 1:
        return True
    if delimiter == "\t" and rows and rows[0][0]:
        # Typed lists mix tabs with spaces, or pad with several tabs.
        return all(len(row) > 1 and row[0] and row[1] for row in rows)
    return 2 * split > len(rows)


def _has_header(rows: list[list[str]]) -> bool:
    # Between blanks, a title such as "Roads from A to B" would pass for a header.
    return any(
        vertex_columns(row) and len(row) >= len(below) >= len(row) / 2
        for row, below in pairwise(rows[:21])
    )


def _shares_labels(rows: list[list[str]]) -> bool:
    pairs = [filled[:2] for row in rows if len(filled := list(filter(None, row))) > 1]
    return not {u for u, _ in pairs}.isdisjoint(v for _, v in pairs)
