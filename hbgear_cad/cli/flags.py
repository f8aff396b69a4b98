"""Lets an error about a function's argument name the command's flag instead."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from hbgear_cad.model.errors import FileError, InputError


@contextmanager
def named(*arguments: str, **renamed: str) -> Iterator[None]:
    """`arguments` have flags of their own name, such as --probe-radius; `renamed` gives the others' flags."""
    flags = {name: f"--{name.replace('_', '-')}" for name in arguments} | renamed
    try:
        yield
    except InputError as error:
        if isinstance(error, FileError) or error.key not in flags:
            raise
        raise InputError(flags[error.key], error.problem) from None
