"""Writes specs such as "rnag_sc(L=10, mu=1)" from keywords."""

import os
import re
from collections.abc import Mapping
from numbers import Integral, Real

import numpy as np

from ._errors import ArgumentError

Option = float | str | None
FilePath = str | os.PathLike[str]


def encode(text: FilePath) -> bytes:
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise ArgumentError(f"{text!r} holds a NUL character, which no name, spec or path may")
    return encoded


def option_name(keyword: str) -> str:
    """`lambda_` stands for `lambda`, which Python reserves."""
    return keyword.removesuffix("_")


def option_text(keyword: str, value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, Integral | np.bool_):
        return str(int(value))
    if isinstance(value, Real):
        return repr(float(value))
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return option_text(keyword, value.item())
    raise TypeError(f"the option {keyword} must be a number or a string, not {type(value).__name__}")


def option_list(options: Mapping[str, object]) -> str:
    """Options that are None keep their defaults."""
    return ", ".join(
        f"{option_name(key)}={option_text(key, value)}" for key, value in options.items() if value is not None
    )


def with_options(spec: str, options: Mapping[str, object]) -> str:
    if not isinstance(spec, str):
        raise TypeError(f'a spec must be a string such as "sphere(n=3)" or "lbfgs", not {type(spec).__name__}')
    added = option_list(options)
    if not added:
        return spec
    spec = spec.rstrip()
    if not spec.endswith(")"):
        return f"{spec}({added})"
    head = spec[:-1].rstrip()
    return f"{head}{'' if head.endswith('(') else ', '}{added})"


def name_of(spec: str) -> str:
    return "".join(spec.partition("(")[0].split()).lower()


def inner_specs(spec: str) -> list[str]:
    """The specs among the arguments of a spec that the library has accepted."""
    arguments = [""]
    depth = 0
    for character in spec.strip().partition("(")[2][:-1]:
        depth += (character == "(") - (character == ")")
        if character == "," and depth == 0:
            arguments.append("")
        else:
            arguments[-1] += character
    values = [re.sub(r"^[^(]*=", "", argument).strip() for argument in arguments]
    return [value for value in values if name_of(value).isidentifier()]
