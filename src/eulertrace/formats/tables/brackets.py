"""Splits pasted code at its brackets and separators. Nothing is evaluated."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any, NamedTuple

from eulertrace.formats.limits import LIMITS
from eulertrace.formats.numbers import NUMBER
from eulertrace.formats.statements.directions import ARROWS
from eulertrace.formats.tables.lines import Line

_TOKEN = (
    r"""#.*|//.*|"[^"]*+"|'[^']*+'|\\\[\w++\]|<?(?:-++|=)>|<-++|[\w.]*+[(\[{]|--"""
    r"""|(?<![\w)'"])-?\d++(?:\.\d*+)?(?:e[+-]?\d{1,3})?(?!\w)|\w[\w.']*+|\S"""
)
_PLAIN_CALL = r"(?:frozen)?set|list|Decimal|np\.(?:int|float|str)\w*"
_NO_DATA = r"%|import |from \S++ import |print\(|plt\.|nx\.draw"


class Item(NamedTuple):
    line: int
    parts: list[Any]
    """Words, signs and groups."""


class Group(NamedTuple):
    name: str
    """The word before the bracket, as in a call."""
    bracket: str
    items: list[Item]


def parsed(lines: Iterable[Line]) -> list[Item] | None:
    """The items outside all brackets, or None if a bracket is left open."""
    stack, fresh = [list[Item]()], True
    for number, text in (line for line in lines if not re.match(_NO_DATA, line[1])):
        # In MATLAB, semicolons part the rows and commas the entries.
        text = re.sub(r"\[[^\[\];]*+;[^\[\]]*+\]", lambda rows: rows[0].replace(",", " "), text)
        for token in re.findall(_TOKEN, text):
            items = stack[-1]
            if token in (",", ";", ".") or token.startswith(("#", "//")):
                fresh = fresh or token in ",;."
            elif token in (")", "]", "}") and len(stack) > 1:
                stack.pop()
                fresh = False
            else:
                opens = token[-1] in "([{" and len(stack) < LIMITS["levels of nesting"]
                last = [] if fresh else items[-1].parts
                if not last or (opens and len(last) == 1 and isinstance(last[0], Group)):
                    items.append(Item(number, []))
                elif token in ARROWS and len(last) > 3:  # only a blank parts "1-2 2-3"
                    items.append(Item(number, [last.pop()]))
                items[-1].parts.append(Group(token[:-1], token[-1], []) if opens else token)
                if fresh := opens:
                    stack.append(items[-1].parts[-1].items)
        fresh = fresh or len(stack) == 1
    return stack[0] if len(stack) == 1 else None


def value(part: str | Group) -> Any:
    """A number, text, tuple, list or dict. Anything else raises ValueError or TypeError."""
    if isinstance(part, str):
        if NUMBER.fullmatch(part) and not re.match(r"0\d", part):
            return int(part) if part.isdigit() else Decimal(part)
        if not re.fullmatch(r"""\w.*|(['"]).*\1""", part):
            raise ValueError
        return part[1:-1] if part[0] in "'\"" else part
    keyed, listed = {}, list[Any]()
    if part.name and not re.fullmatch(_PLAIN_CALL, part.name):
        raise ValueError
    for _, parts in part.items:
        if len(parts) == 3 and parts[1] in (":", "="):
            keyed[value(parts[0])] = value(parts[2])
        elif len(parts) == 1 or all(map(NUMBER.fullmatch, parts)):
            listed += map(value, parts)
        else:
            raise ValueError
    if part.bracket == "{" and not listed:
        return keyed
    if len(listed) == 1 and part.name:
        return listed[0]
    listed += [keyed] * bool(keyed)
    return tuple(listed) if part.bracket == "(" else listed
