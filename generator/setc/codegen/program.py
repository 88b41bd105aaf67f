"""A model as C: what rendering hands to the C compiler."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Program:
    source: str
    """The model's own C, which defines main."""

    parts: tuple[str, ...]
    """The folders of runtime_c that it needs."""
