"""The LALR parser of grammar.lark.

Building it takes ten times as long as loading it, so it is kept beside the package's bytecode
where that folder can be written.
"""

import os
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path

import lark

from setc.spec.layout import Layout

_FOLDER = Path(__file__).parent


@cache
def parser() -> lark.Lark:
    grammar = (_FOLDER / "grammar.lark").read_text(encoding="utf-8")
    version = f"{lark.__version__}-{zlib.crc32(grammar.encode()):08x}"
    saved = _FOLDER / "__pycache__" / f"grammar-{version}.pickle"
    # A missing or damaged copy can fail in many ways, and all are mended by building anew.
    with suppress(Exception), saved.open("rb") as file:
        return lark.Lark.load(file)
    built = lark.Lark(
        grammar,
        parser="lalr",
        lexer="basic",
        postlex=Layout(),
        start=["spec", "definition"],
        keep_all_tokens=True,
        maybe_placeholders=False,
    )
    with suppress(OSError):
        _save(built, saved)
    return built


def _save(built: lark.Lark, path: Path) -> None:
    path.parent.mkdir(exist_ok=True)
    partial = path.with_suffix(f".{os.getpid()}")
    try:
        with partial.open("wb") as file:
            built.save(file)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
