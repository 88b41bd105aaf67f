"""Builds the harness's own C and C++ programs, and keeps them between runs."""

import hashlib
import os
import shlex
import subprocess
from collections.abc import Sequence
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
_PROGRAMS = ROOT / "build" / "bench"


class BenchError(Exception):
    """A benchmark cannot be run, or a solver gave no usable answer."""


def build_program(source: Path, libraries: Sequence[str] = ()) -> Path:
    variable, default = ("CXX", "g++") if source.suffix == ".cpp" else ("CC", "gcc")
    compiler = shlex.split(os.environ.get(variable) or default)
    command = [*compiler, "-O2", "-DNDEBUG", str(source), *(f"-l{name}" for name in libraries)]
    texts = [path.read_text() for path in (source, *sorted(source.parent.glob("*.hpp")))]
    key = hashlib.sha256(repr((command, texts)).encode()).hexdigest()[:12]
    program = _PROGRAMS / f"{source.stem}-{key}"
    if program.exists():
        return program
    _PROGRAMS.mkdir(parents=True, exist_ok=True)
    draft = program.with_suffix(f".{os.getpid()}")
    try:
        done = subprocess.run([*command, "-o", str(draft)], capture_output=True, text=True)
    except OSError as error:
        raise BenchError(f"cannot run {compiler[0]}: {error.strerror}") from None
    if done.returncode != 0:
        raise BenchError(f"cannot build {source.name}:\n{done.stderr[:2000]}")
    return draft.replace(program)
