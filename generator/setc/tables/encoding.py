"""Decoding a table, which a spreadsheet may have saved in a code page that nothing marks.

A code page is never taken silently: the likely one comes with a warning, and if none is likely,
the error shows what each would give.
"""

import re
import unicodedata
from itertools import pairwise

from setc.errors import InputError
from setc.spec.source import Source, decode_source, marked_encoding, quoted

_WESTERN = "cp1252"
_WINDOWS_PAGES = (*(f"cp125{n}" for n in "201345678"), "cp874", "cp932", "gbk", "cp949", "cp950")
_OTHER_PAGES = ("mac_roman", "cp850")
_SAMPLE_BYTES = 20_000
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
_SYMBOLS_AT_WORD_EDGES = "\u2013\u2014\u2018\u2019\u201c\u201d\u201e«»…€°"
_LONGEST_RUN_OF_ACCENTS = 3
_LEAST_COHERENCE = 0.2


def decode_table(name: str, content: bytes, encoding: str | None) -> tuple[Source, tuple[str, ...]]:
    """The text, and a warning if its code page had to be inferred."""
    if encoding or marked_encoding(content):
        return decode_source(name, content, encoding), ()
    if content.count(0) >= max(2, content.count(b"\n")):
        # UTF-16 with no mark. Separators and line ends have a zero byte, which shows the order.
        is_little = content[1::2].count(0) > content[::2].count(0)
        return decode_source(name, content, "utf-16-le" if is_little else "utf-16-be"), ()
    try:
        content.decode()
    except UnicodeDecodeError as error:
        return _decode_legacy(name, content, len(content[: error.start + 1].splitlines()))
    return decode_source(name, content), ()


def _decode_legacy(name: str, content: bytes, line: int) -> tuple[Source, tuple[str, ...]]:
    """`line` is the first that is not UTF-8."""
    foreign_lines = [text for text in content.splitlines() if not text.isascii()]
    sample = b"\n".join(foreign_lines[: max(1, _SAMPLE_BYTES // max(map(len, foreign_lines)))])
    readings = _plausible_readings(sample)
    page = _likely_page(sample, readings)
    example = content.splitlines()[line - 1][:60]
    if page is None:
        choices = {example.decode(page, "replace"): page for page in reversed(readings)}
        shown = [f"\n    {page}: {quoted(text)}" for text, page in reversed(choices.items())]
        raise InputError(
            "this is not UTF-8, and its code page is not clear",
            "Save it as 'CSV UTF-8', or add :encoding=NAME to the file's name." + "".join(shown),
            Source(name, content.decode(errors="replace")).place(line, 1),
        )
    source = decode_source(name, content, page)
    warning = (
        f"{source.name}:{line}: this is not UTF-8, so it was read as {page}: "
        f"{quoted(example.decode(page, 'replace'))}. "
        f"Add :encoding={page}, or the right code page, to the file's name."
    )
    return source, (warning,)


def _plausible_readings(sample: bytes) -> dict[str, str]:
    readings = {}
    for page in (*_WINDOWS_PAGES, *_OTHER_PAGES):
        try:
            text = sample.decode(page)
        except UnicodeDecodeError:
            continue
        if all(map(_is_plausible, set(_WORD.findall(text.replace("\xa0", " "))))):
            readings[page] = text
    return readings


def _is_plausible(word: str) -> bool:
    """A wrong code page puts symbols, capitals or another script in the middle of words."""
    word = word.strip(_SYMBOLS_AT_WORD_EDGES).replace("\u2019", "")
    if word.isascii() or word == "£":
        return True
    if any(unicodedata.category(character)[0] not in "LM" for character in word):
        return False
    if any(a.islower() and b.isupper() and not (a + b).isascii() for a, b in pairwise(word)):
        return False
    is_latin = {unicodedata.name(c, "").startswith("LATIN") for c in word if c.isalpha()}
    accents = max(map(len, re.findall(r"[^A-Za-z]+", word)))
    return is_latin == {False} or (is_latin == {True} and accents <= _LONGEST_RUN_OF_ACCENTS)


def _likely_page(sample: bytes, readings: dict[str, str]) -> str | None:
    # A list of names is too short for letter statistics to beat the commonest code page.
    if _WESTERN in readings:
        return _WESTERN
    if len(set(readings.values())) <= 1:
        return next(iter(readings), None)
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=list(readings)).best()
    if best is None or best.coherence < _LEAST_COHERENCE:
        return None
    return next((page for page, text in readings.items() if text == str(best)), None)
