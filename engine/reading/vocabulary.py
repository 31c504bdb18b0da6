"""What a heading or a label says, by the words in resources/vocabulary. A word is evidence, never proof.

Each file there lists terms under concepts such as `quantity`. The term "cost" is a whole word, "cost-" starts
one, "-cost-" is anywhere in one, and "=cost" is the whole text. An underscore is a space within a term.
"""

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import Any

from engine.words import without_accents
from resources import FOLDER

_UNACCENTED = str.maketrans({"ł": "l", "ø": "o", "ı": "i", "đ": "d", "æ": "ae", "#": " no ", "№": " no "})
_WORD_BREAK = re.compile(
    r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})|(?<=[^\W\d])(?=\d)|(?<=\d)(?=[^\W\d])"
)
_UNSPACED_SCRIPTS = "\u1100"  # from here on: Korean, Japanese and Chinese
_ENDING = 2  # letters that a word may have beyond its term, and still be that term


def plain(text: str) -> str:
    """The text without case, accents and punctuation: 'Qté_Sortie' is 'qte sortie'."""
    spaced = _WORD_BREAK.sub(" ", text).casefold().translate(_UNACCENTED)
    return " ".join(re.findall(r"[^\W_]+|[$€£¥%]", without_accents(spaced)))


class Vocabulary:
    """Its files are read on first use, which keeps them out of the program's start."""

    @cached_property
    def systems(self) -> list[dict[str, Any]]:
        return _files("systems")

    @cached_property
    def terms(self) -> dict[str, set[str]]:
        """The concepts of each term, by what to look for in a plain text that has a space at each end."""
        found = defaultdict(set)
        for file in (*_files("languages"), *self.systems):
            for concept, terms in file.get("words", {}).items():
                for term in terms.split():
                    found[f"={plain(term)}" if term.startswith("=") else _needle(term)].add(concept)
        return dict(found)

    @cached_property
    def movement_codes(self) -> list[dict[str, str]]:
        """Each system's codes in plain form, with the kind of movement that each is."""
        listed = (system["movements"] for system in self.systems if "movements" in system)
        return [
            {plain(code): kind for kind, codes in own.items() for code in codes.split()} for own in listed
        ]

    @cached_property
    def beginnings(self) -> set[str]:
        return {needle[:length] for needle in self.terms for length in range(1, len(needle) + 1)}

    def needles_in(self, words: str) -> Iterator[str]:
        padded, beginnings = f" {words} ", self.beginnings
        for start in range(len(padded)):
            end = start + 1
            while end <= len(padded) and (part := padded[start:end]) in beginnings:
                if part in self.terms:
                    yield part
                end += 1


VOCABULARY = Vocabulary()


@lru_cache(maxsize=4096)
def concepts_in(text: str) -> frozenset[str]:
    """With "=item" beside "item" where the text is one such term, but for an ending or a bracket."""
    terms, bare = VOCABULARY.terms, _unbracketed(text)
    least = len(bare) - (_ENDING if bare[:1] < _UNSPACED_SCRIPTS else 0)
    long = (needle for needle in VOCABULARY.needles_in(bare) if len(needle.strip()) >= least)
    whole = {concept for needle in (*long, f"={bare}") for concept in terms.get(needle, ())}
    within = {concept for needle in VOCABULARY.needles_in(plain(text)) for concept in terms[needle]}
    return frozenset(within | whole | {f"={concept}" for concept in whole})


def says(text: str, wording: str) -> bool:
    """Whether the text has any of the wording's concepts, which are parted by spaces.

    "item+identifier" needs both, "balance/change" is the first without the second, and "=item" is a text that
    says nothing else.
    """
    if found := concepts_in(text):
        for phrase in wording.split():
            wanted, *unwanted = phrase.split("/")
            if found.issuperset(wanted.split("+")) and found.isdisjoint(unwanted):
                return True
    return False


def _unbracketed(text: str) -> str:
    """'On hand (pcs)' is 'on hand'."""
    return plain(re.sub(r"[(\[].*?[)\]]|[%$€£¥]", "", text)) or plain(text)


def _needle(term: str) -> str:
    """What to look for in a plain text that has a space at each end."""
    body = term.strip("-") if term.isascii() and term.strip("-").isalpha() else plain(term)
    if term.strip("-")[0] >= _UNSPACED_SCRIPTS:
        return body
    return f"{'' if term.startswith('-') else ' '}{body}{'' if term.endswith('-') else ' '}"


def _files(folder: str) -> list[dict[str, Any]]:
    paths = sorted((FOLDER / "vocabulary" / folder).glob("*.toml"))
    return [tomllib.loads(path.read_text(encoding="utf-8")) for path in paths]
