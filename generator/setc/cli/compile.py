"""setc compile"""

import os
import sys
from pathlib import Path

import click

from setc.cli.destination import check_destination
from setc.cli.options import FILE, input_options, strategy_options
from setc.codegen.amalgamate import amalgamate
from setc.codegen.compiler import build_executable
from setc.codegen.output import write_output
from setc.inputs import Inputs
from setc.pipeline import compile_inputs
from setc.strategy import Strategy

_STANDARD_OUTPUT = Path("-")


@input_options
@strategy_options
@click.command("compile", short_help="Make a standalone executable or C file.")
@click.option("-o", "--output", type=FILE, metavar="EXE", help="Write an executable.")
@click.option(
    "--emit-c", type=FILE, metavar="FILE", help="Write one C file (- for standard output)."
)
@click.option("--native", is_flag=True, help="Tune the executable for this CPU only.")
def compile_(
    inputs: Inputs, strategy: Strategy, output: Path | None, emit_c: Path | None, native: bool
) -> None:
    """Compile SPEC into a solver that needs neither Python nor setc.

    DATA are JSON or TOML files of parameters. `gcc -O2 FILE -pthread -lm` builds the C file.
    """
    if output is None and emit_c is None:
        raise click.UsageError("Say what to write: -o EXE, --emit-c FILE, or both.")
    if output == _STANDARD_OUTPUT:
        raise click.UsageError("-o needs a file name; only --emit-c writes to standard output.")
    if output and emit_c and os.path.realpath(output) == os.path.realpath(emit_c):
        raise click.UsageError("-o and --emit-c name the same file.")
    for path in output, emit_c:
        if path and path != _STANDARD_OUTPUT:
            check_destination(path, inputs)

    program = compile_inputs(inputs, strategy)
    if output:
        build_executable(program, output, native=native)
    if emit_c == _STANDARD_OUTPUT:
        sys.stdout.buffer.write(amalgamate(program).encode())
    elif emit_c:
        write_output(emit_c, amalgamate(program).encode())
