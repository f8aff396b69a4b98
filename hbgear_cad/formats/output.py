"""Writes files so that an error or Ctrl-C leaves the old ones whole."""

from __future__ import annotations

import os
import secrets
import shutil
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from hbgear_cad.model.errors import FileError


def check_output(path: str | os.PathLike[str], suffixes: Collection[str]) -> Path:
    """Refuses, before any work is done, a path with another suffix or one that cannot be written."""
    target = Path(path)
    if target.suffix.lower() not in suffixes:
        raise FileError(str(target), f"has no known format. End its name with one of: {', '.join(suffixes)}.")
    try:
        if target.exists() and not target.is_file():
            raise FileError(str(target), "is a folder or a device. Name a file.")
        if target.exists() and not os.access(target, os.W_OK):
            raise FileError(str(target), "is read-only. Choose another name, or allow writing to it.")
        if not target.resolve().parent.is_dir():
            raise FileError(str(target), f"cannot be written: there is no folder {target.parent}. Create it first.")
        probe = _draft(target)
        probe.touch()
        probe.unlink()
    except (OSError, RuntimeError) as error:  # A loop of links is a RuntimeError.
        raise _unwritable(target, error) from None
    return target


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a draft path with the same suffix, which takes the file's place if the block ends well.

    Enter several through an ExitStack, and none is replaced unless all were written.
    """
    draft = _draft(path)
    try:
        yield draft
        if path.exists():
            shutil.copymode(path, draft)
        os.replace(draft, path.resolve())
    except OSError as error:
        raise _unwritable(path, error) from None
    finally:
        draft.unlink(missing_ok=True)


def _draft(path: Path) -> Path:
    return path.resolve().with_name(f".hbgear-{secrets.token_hex(6)}{path.suffix.lower()}")


def _unwritable(path: Path, error: Exception) -> FileError:
    reason = getattr(error, "strerror", None) or error
    return FileError(str(path), f"cannot be written: {reason}. Choose another path, or close the file.")
