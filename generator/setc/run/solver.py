"""Finds the solver for some inputs in the cache, or builds it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from setc.codegen.cache import digest, open_cache
from setc.codegen.compiler import build_in_scratch
from setc.codegen.installation import fingerprint
from setc.codegen.toolchain import find_toolchain
from setc.inputs import Inputs
from setc.pipeline import compile_inputs
from setc.strategy import Strategy


@dataclass(frozen=True)
class Solver:
    executable: Path
    temporary: bool
    """Whether it is removed at the end of the block that prepared it."""


@contextmanager
def prepared_solver(
    inputs: Inputs, strategy: Strategy, on_stage: Callable[[str], object] = lambda _: None
) -> Iterator[Solver]:
    """A solver tuned for this CPU. Its executable is there until the block ends.

    `on_stage` is told when "building" and "compiling" begin. A cached solver needs neither.
    """
    toolchain = find_toolchain(native=True)
    own_files = fingerprint()

    def entry_name(*subject: object) -> str:
        return f"{digest(toolchain.identity, own_files, subject)}.solver"

    versions = inputs.versions()
    name = entry_name(
        inputs.identity, [version.content_hash for version in versions or ()], strategy
    )
    with open_cache() as cache:
        if versions and (entry := cache.find(name)):
            yield Solver(entry, temporary=False)
            return
        on_stage("building")
        program = compile_inputs(inputs, strategy)
        if not versions or inputs.versions() != versions:
            # What the loader read is unknown, so only the C itself can serve as the key.
            name = entry_name(program)
        entry = cache.find(name)
        if entry is None:
            on_stage("compiling")
            # Closed before the solver starts: a process that is replaced cleans nothing up.
            with open_cache() as workplace:
                built = build_in_scratch(program, toolchain, workplace)
                entry = cache.keep(name, built) if fingerprint() == own_files else None
                if entry is None:
                    yield Solver(built, temporary=True)
                    return
        yield Solver(entry, temporary=False)
