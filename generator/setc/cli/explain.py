"""setc explain"""

import json

import click

from setc.cli.options import input_options, strategy_options
from setc.inputs import Inputs
from setc.pipeline import compiling, load, plan
from setc.strategy import Strategy


@input_options
@strategy_options
@click.command(short_help="Show a spec's shapes, sizes and kernels.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def explain(inputs: Inputs, strategy: Strategy, as_json: bool) -> None:
    """Show how SPEC would be compiled: its shapes, their sizes and their kernels."""
    from setc.planning.report import as_text, describe

    with compiling():
        description = describe(plan(load(inputs, strategy), strategy))
    click.echo(json.dumps(description) if as_json else as_text(description).rstrip("\n"))
