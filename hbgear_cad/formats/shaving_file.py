"""The shaving job's file."""

from __future__ import annotations

import os

from hbgear_cad.formats.table_file import read_table
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.shaving import ShavingJob


def load_shaving_job(path: str | os.PathLike[str]) -> ShavingJob:
    """Reads a shaving job, in TOML or JSON."""
    try:
        return read_table(path, ShavingJob)
    except InputError as error:
        if error.key == "gear":
            raise InputError("gear", "belongs in a design file. A shaving job has [ring] and [cutter].") from None
        raise
