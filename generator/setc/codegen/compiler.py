"""From a program to an executable. Only the model's own C is compiled every time."""

from collections.abc import Sequence
from pathlib import Path

from setc.codegen.cache import Cache, digest, open_cache
from setc.codegen.installation import part_sources, runtime_folder, runtime_text
from setc.codegen.output import write_output
from setc.codegen.processes import run_compilers
from setc.codegen.program import Program
from setc.codegen.toolchain import Toolchain, find_toolchain
from setc.errors import BuildError


def build_executable(
    program: Program, output: Path, *, native: bool, extra_flags: Sequence[str] = ()
) -> None:
    """Write the program's executable. A failure leaves an existing output as it was."""
    toolchain = find_toolchain(native=native, extra_flags=extra_flags)
    with open_cache() as cache:
        built = build_in_scratch(program, toolchain, cache)
        write_output(output, built.read_bytes(), executable=True)


def build_in_scratch(program: Program, toolchain: Toolchain, cache: Cache) -> Path:
    """Compile and link. The executable lasts until the cache is closed."""
    scratch = cache.scratch()
    objects = _compile_objects(program, toolchain, cache, scratch)
    executable = scratch / "solver"
    run_compilers([[*toolchain.command, *map(str, objects), "-o", str(executable), "-lm"]], scratch)
    if not executable.is_file():
        raise BuildError(
            f"'{toolchain.command[0]}' ended without writing an executable", "Check CC and CFLAGS."
        )
    return executable


def _compile_objects(
    program: Program, toolchain: Toolchain, cache: Cache, scratch: Path
) -> list[Path]:
    runtime = runtime_text()
    runtime_key = digest(toolchain.identity, runtime)
    objects = [scratch / "model.o"]
    sources = {objects[0]: program.source}
    new_entries = {}
    for part in program.parts:
        name = f"{digest(runtime_key, part)}.o"
        compiled = cache.find(name)
        if compiled is None:
            compiled = new_entries[name] = scratch / f"runtime-{part}.o"
            # One translation unit a part, so that its functions inline across files.
            sources[compiled] = "".join(f'#include "{file}"\n' for file in part_sources(part))
        objects.append(compiled)

    commands = []
    for compiled, text in sources.items():
        source = compiled.with_suffix(".c")
        source.write_text(text, encoding="utf-8")
        commands.append(
            [*toolchain.command, f"-I{runtime_folder()}", "-c", str(source), "-o", str(compiled)]
        )
    run_compilers(commands, scratch)

    # A runtime that was edited meanwhile is not the one that the keys describe.
    if new_entries and runtime_text() == runtime:
        for name, compiled in new_entries.items():
            objects[objects.index(compiled)] = cache.keep(name, compiled) or compiled
    return objects
