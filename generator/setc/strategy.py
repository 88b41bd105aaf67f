"""The options that decide how a model is compiled. None changes its solutions."""

from dataclasses import dataclass
from typing import Literal

Merge = Literal["auto", "written", "none"]
KernelChoice = Literal["auto", "marking"]


@dataclass(frozen=True)
class Strategy:
    merge: Merge = "auto"
    kernel: KernelChoice = "auto"
    filter: bool = True
