"""Any legal XML, written again in the plain form that Excel uses and that the patterns of `xlsx` expect."""

import re
from collections.abc import Iterable, Iterator
from html import escape
from xml.parsers import expat

_DECLARATION = re.compile(r"\ufeff?<\?xml[^>]*>")
_UNUSUAL_MARKS = (("!", "<!"), ("?", "<?"), *((space, f"{space}>") for space in " \n\r\t"))


class UnusualXmlError(Exception):
    """The text has something that a pattern could misread."""


def check_plain(text: str) -> None:
    """Comments, CDATA, entities, instructions, other encodings, and space before the end of a tag."""
    if declaration := _DECLARATION.match(text):
        if re.search(r"encoding=.(?!utf-?(8|16))", declaration[0], re.I):
            raise UnusualXmlError
        text = text[declaration.end() :]
    # Looking for one character is far quicker than for two, and most of these occur nowhere.
    if any(rare in text and mark in text for rare, mark in _UNUSUAL_MARKS):
        raise UnusualXmlError


def rewritten(blocks: Iterable[bytes]) -> Iterator[str]:
    """The elements, attributes and text alone, with no prefixes to the elements' names."""
    parser = expat.ParserCreate()
    written: list[str] = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        pairs = (f' {name}="{escape(value)}"' for name, value in attributes.items())
        written.append(f"<{tag.rpartition(':')[2]}{''.join(pairs)}>")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda tag: written.append(f"</{tag.rpartition(':')[2]}>")
    parser.CharacterDataHandler = lambda text: written.append(escape(text, False))
    for block in blocks:
        parser.Parse(block)
        yield "".join(written)
        written.clear()
    parser.Parse(b"", True)
    yield "".join(written)
