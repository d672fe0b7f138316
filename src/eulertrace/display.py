"""Users' text made safe to show, in a terminal or in a notebook."""

from collections.abc import Hashable
from functools import lru_cache


def printable(text: str) -> str:
    """``text`` with its control characters spelled out, so that it cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


@lru_cache(maxsize=4096, typed=True)
def word(label: Hashable) -> str:
    """A label as one word: quoted as in JSON if it has spaces, quotes or control characters."""
    text = str(label)
    if text and text.isprintable() and " " not in text and '"' not in text:
        return text
    import json

    return json.dumps(text, ensure_ascii=not text.isprintable())


def as_html(text: str) -> str:
    """Fixed-width text, in which a notebook sees neither markup nor formulas."""
    from html import escape

    return f'<pre style="white-space: pre-wrap">{escape(text)}</pre>'
