"""setc solve"""

import json

import click

from setc.cli.options import input_options, run_options, strategy_options
from setc.inputs import Inputs
from setc.run.launch import hand_over
from setc.run.options import RunOptions
from setc.run.solver import prepared_solver
from setc.strategy import Strategy

_NOT_STARTED = {
    "type": "result",
    "status": "unknown",
    "solutions": 0,
    "objective": None,
    "stats": {"failures": 0, "nodes": 0, "propagations": 0, "shapes": 0, "solve_seconds": 0.0},
}


@input_options
@run_options
@strategy_options
@click.command(short_help="Solve a spec.")
def solve(inputs: Inputs, options: RunOptions, strategy: Strategy) -> int:
    """Compile SPEC, or take its solver from the cache, and run it.

    DATA are JSON or TOML files of parameters.

    Exit status: 0 a solution was found, 1 there is none, 2 bad input, 3 stopped before any
    answer, 4 setc or the C compiler failed.
    """
    try:
        with prepared_solver(inputs, strategy) as solver:
            return hand_over(solver, options)
    except KeyboardInterrupt:
        # A reader of the JSON can rely on a closing record, however early the run is stopped.
        if options.json:
            click.echo(json.dumps(_NOT_STARTED))
        raise
