"""Refuses a file that cannot or must not be written, before the work is done and not after."""

import os
from pathlib import Path

from setc.errors import InputError
from setc.inputs import Inputs


def check_destination(path: Path, inputs: Inputs) -> None:
    if os.path.isdir(path):
        raise InputError(f"cannot write {path}: it is a folder", "Name a file inside it.")
    if not os.path.isdir(path.parent):
        raise InputError(f"cannot write {path}: there is no folder {path.parent}")
    if os.path.exists(path) and not os.path.isfile(path):
        return  # a pipe or a device is written to, so its folder does not matter
    folder = os.path.dirname(os.path.realpath(path))
    if not os.access(folder, os.W_OK | os.X_OK):
        raise InputError(f"cannot write {path}: no file can be made in {folder}")
    for source in inputs.files():
        if os.path.isfile(path) and os.path.isfile(source) and path.samefile(source):
            raise InputError(
                f"writing {path} would overwrite the input {source}", "Choose another name."
            )
