"""The values of number and string literals."""

import json
import re

from setc.errors import InputError
from setc.model.nodes import check_integer


def whole_number(text: str) -> int:
    """The value of a decimal literal, which may be written as 3.0."""
    digits, _, fraction = text.replace("_", "").partition(".")
    if fraction.strip("0"):
        raise fraction_error(text)
    # Twenty digits overflow already, and Python refuses to convert thousands.
    return check_integer(int(digits.lstrip("0")[:20] or "0"))


def fraction_error(text: str) -> InputError:
    return InputError(
        f"{text[:40]} is not a whole number",
        "Numbers are integers: scale the quantities, for example from euros to cents.",
    )


def string_value(text: str) -> str:
    """The value of a literal in either kind of quotes, with JSON's escapes and \\'."""
    respelt = {'"': '\\"', "\\'": "'"}
    body = re.sub(r'\\.|"', lambda match: respelt.get(match[0], match[0]), text[1:-1])
    try:
        return str(json.loads(f'"{body}"', strict=False))
    except ValueError:
        raise InputError("this string has an unknown escape", "Write a backslash twice.") from None
