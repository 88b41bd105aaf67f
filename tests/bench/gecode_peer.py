"""Gecode as a peer: the native C++ models in gecode/."""

import functools
from pathlib import Path

from bench.instances import Instance
from bench.native import HERE, BenchError, build_program
from bench.process import Command

_LIBRARIES = ("gecodeset", "gecodeint", "gecodesearch", "gecodekernel", "gecodesupport")


def gecode_solver(instance: Instance) -> Command:
    parameters = [str(value) for _, value in instance.parameters]
    return [_model(instance.family), *parameters, *instance.run_options()]


@functools.cache
def _model(family: str) -> Path:
    try:
        return build_program(HERE / "gecode" / f"{family}.cpp", _LIBRARIES)
    except BenchError as error:
        raise BenchError(
            f"{error}\nThe benchmarks need g++ and Gecode 6 (apt install g++ libgecode-dev)."
        ) from None
