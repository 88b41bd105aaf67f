"""Working with the MiniZinc driver: telling it of setc, and having it flatten a model."""

import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path

from setc.codegen.output import write_output
from setc.errors import BuildError, InputError

_LIBRARY = Path(__file__).resolve().parent / "library"
_FLAGS = ["-a", "-f", "-i", "-n", "-p", "-r", "-s", "-t"]


def user_solver_folder() -> Path:
    return Path.home() / ".minizinc" / "solvers"


def install_configuration(folder: Path) -> Path:
    configuration = {
        "id": "org.setc.setc",
        "name": "setc",
        "description": "Compiles set, integer and Boolean models to C, with clause learning",
        "version": version("setc"),
        # MiniZinc resolves a link in first place, which would lose the virtual environment.
        "executable": ["/usr/bin/env", sys.executable, "-P", "-m", "setc", "minizinc", "run"],
        "mznlib": str(_LIBRARY),
        "tags": ["cp", "lcg", "int", "set", "restart"],
        "stdFlags": _FLAGS,
        "supportsFzn": True,
        "needsSolns2Out": True,
    }
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
    path = folder / "setc.msc"
    write_output(path, (json.dumps(configuration, indent=2) + "\n").encode())
    return path


@contextmanager
def flattened(model: Path, data: Sequence[Path], defines: Sequence[str]) -> Iterator[Path]:
    """The FlatZinc of a MiniZinc model, in a file that lasts as long as the block."""
    minizinc = shutil.which("minizinc")
    if minizinc is None:
        raise BuildError(
            "reading a .mzn file needs MiniZinc, which is not on PATH",
            "Install it (apt install minizinc), or give setc a .fzn file.",
        )
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        flat = folder / "model.fzn"
        command = [minizinc, "--compile", "--solver", str(install_configuration(folder))]
        # The output item is not run, so every variable of the model is printed.
        command += ["--output-mode", "dzn", "--no-output-ozn", "--fzn", str(flat)]
        command += [word for define in defines for word in ("-D", f"{define};")]
        command += [str(path.absolute()) for path in (model, *data)]
        done = subprocess.run(command, capture_output=True, text=True, errors="replace")
        if done.returncode != 0:
            raise InputError(f"MiniZinc could not flatten {model}:\n{done.stderr.strip()}")
        sys.stderr.write(done.stderr)
        yield flat
