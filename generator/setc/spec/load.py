"""The front end's entry points: a spec and its parameters become a model, or an InputError."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from types import MappingProxyType

from setc.model.model import Model
from setc.spec.ground import ground
from setc.spec.parameters import Setting, read_settings
from setc.spec.parse import parse_spec
from setc.spec.source import Source, read_source


def load_model(spec: Path, data: Sequence[Path] = (), defines: Sequence[str] = ()) -> Model:
    """`defines` are NAME=VALUE strings. A later source wins, and they come after the files."""
    return ground(parse_spec(read_source(spec)), read_settings(data, defines))


def model_from_text(
    text: str, parameters: Mapping[str, object] = MappingProxyType({}), name: str = "<spec>"
) -> Model:
    """`parameters` are values as JSON gives them; tuples, sets and ranges work too."""
    settings = {parameter: Setting(value) for parameter, value in parameters.items()}
    return ground(parse_spec(Source(name, text)), settings)
