"""The options that decide how a model is compiled. None changes its solutions."""

from dataclasses import dataclass, replace
from typing import Any, Literal

Merge = Literal["auto", "written", "none"]
KernelChoice = Literal["auto", "marking"]
Learn = Literal["off"]
SearchChoice = Literal["spec"]
Domain = Literal["bounds"]


@dataclass(frozen=True)
class Strategy:
    merge: Merge = "auto"
    kernel: KernelChoice = "auto"
    filter: bool = True
    learn: Learn = "off"
    search: SearchChoice = "spec"
    domain: Domain = "bounds"


AS_WRITTEN = Strategy(merge="written", learn="off", search="spec", domain="bounds")


def resolve_strategy(*, as_written: bool = False, **options: Any) -> Strategy:
    """Lay the options that were given, named as Strategy's fields, over the defaults.

    None stands for an option that was not given. --as-written only moves the defaults.
    """
    given = {name: value for name, value in options.items() if value is not None}
    return replace(AS_WRITTEN if as_written else Strategy(), **given)
