"""What a check found. Every verdict and exit status is derived from these, so that no two can disagree."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

_ABOUT_CUTTING = frozenset(
    {
        "groove_too_narrow",
        "tool_hits_collar",
        "no_tool_fits",
        "kernel_disagrees",
        "stock_left",
        "tool_gouges",
        "flank_not_made",
    }
)


class Severity(StrEnum):
    """From worst to least. FAIL cannot be cut, run or accepted; WARNING needs an engineer's look; NOTE informs."""

    FAIL = "fail"
    WARNING = "warning"
    NOTE = "note"


@dataclass(frozen=True, kw_only=True)
class Finding:
    """One thing that a check found. Programs should go by `code`; `text` is for people, and may be reworded.

    `part` is "gear", "mate" or "pair", and in a set also "ring", "ring_pair" or "planetary". A rack is "rack". In a
    shaving job it is "ring" or "cutter", and for a file or folder None.
    `passed` is False for a failure, True for a note that a check was passed, and otherwise None.
    """

    code: str
    severity: Severity
    part: str | None
    text: str
    passed: bool | None = None


def fail(code: str, part: str | None, text: str) -> Finding:
    return Finding(code=code, severity=Severity.FAIL, part=part, text=text, passed=False)


def warning(code: str, part: str | None, text: str) -> Finding:
    return Finding(code=code, severity=Severity.WARNING, part=part, text=text)


def note(code: str, part: str | None, text: str, *, passed: bool = False) -> Finding:
    return Finding(code=code, severity=Severity.NOTE, part=part, text=text, passed=passed or None)


def failures(findings: Iterable[Finding]) -> list[Finding]:
    return [each for each in findings if each.severity == Severity.FAIL]


def cutting_failures(findings: Iterable[Finding]) -> list[Finding]:
    """The failures that keep the teeth from being cut as planned, as against those that keep them from running."""
    return [each for each in failures(findings) if each.code in _ABOUT_CUTTING]


def running_failures(findings: Iterable[Finding]) -> list[Finding]:
    """The failures that are not about cutting."""
    return [each for each in failures(findings) if each.code not in _ABOUT_CUTTING]


def worst_first(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Each finding once; those of one severity keep their order."""
    return tuple(sorted(dict.fromkeys(findings), key=lambda each: list(Severity).index(each.severity)))


@dataclass(frozen=True, kw_only=True, eq=False)
class Checked:
    """A result with its `findings`, worst first. `warnings` follows from them: the text of all but the notes."""

    findings: tuple[Finding, ...] = ()
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "findings", worst_first(self.findings))
        if self.findings:
            texts = tuple(each.text for each in self.findings if each.severity != Severity.NOTE)
            object.__setattr__(self, "warnings", texts)
