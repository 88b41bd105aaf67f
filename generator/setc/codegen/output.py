"""Writes a file that the user asked for, so that it is never seen half written."""

import os
from pathlib import Path

from setc.errors import InputError
from setc.interrupts import stops_deferred


def write_output(path: Path, content: bytes, *, executable: bool = False) -> None:
    try:
        if path.exists() and not path.is_file():
            # A pipe or a device is written to, never replaced.
            path.write_bytes(content)
        else:
            with stops_deferred():
                _replace(path.resolve(), content, 0o777 if executable else 0o666)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def _replace(path: Path, content: bytes, mode: int) -> None:
    draft = path.with_name(f".setc-{os.urandom(8).hex()}")
    descriptor = os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode)
    try:
        with open(descriptor, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(descriptor)
        os.replace(draft, path)
    except OSError:
        draft.unlink(missing_ok=True)
        raise
