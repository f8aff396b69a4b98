"""What a list says of a tool outside the tool's own row: in another row, or on another sheet."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import islice

from hbgear_cad.formats.tables.cells import numbers_in
from hbgear_cad.formats.tables.sheet import Sheet
from hbgear_cad.formats.tool_list.columns import Column
from hbgear_cad.formats.tool_list.facts import facts_in, hints_at_trouble, says_scrapped, without_facts
from hbgear_cad.formats.tool_list.labels import unknown_words
from hbgear_cad.formats.tool_list.legends import spells_out
from hbgear_cad.formats.tool_list.notes import MOST_QUOTED, is_understood
from hbgear_cad.formats.tool_list.other_sheets import adds_nothing, columns_of
from hbgear_cad.model.shop_hob import Listed, kind_of

LONGEST_NAME = 8
"""In runs of letters or digits."""
SHORTEST_CODE = 4
"""In characters. A shorter cell is more likely a size or a count."""
_DATE = re.compile(r"\b\d{4}-\d\d-\d\d(?: [\d:]{5,8})?|\b\d\d?[./]\d\d?[./]\d{2,4}\b")
_SEVERAL = re.compile(
    r"(?<![^\W\d])([^\W\d]{1,9})\W?(\d{1,9})((?: ?(?:[-–,/&+…]|\.\.+|to|bis|and|und) ?(?:\1\W?)?\d{1,9})+)"
)
"""Such as H1-H3, or H-201, 202 and 205."""
_OF_ALL = re.compile(r"(?i)\b(all|every|alle|sämtliche)\b")
_OF_THE_LIST = re.compile(
    r"(?i)modul|pitch|\b[nt]?dp\b|pressure|eingriff|transverse|stirnschn|rack|profil|\b(din|iso|agma|ansi)\b|"
    r"\bdia(m|\b)|durchm|[ø⌀]|\bpcd\b|circle|kreis|size|maße|length|länge|"
    r"hobs|tools|cutters|wheels|shapers|mills|fräser|werkzeuge|scheiben|räder|\b(these|diese)\b"
)
"""The form of the teeth, a size, or several tools."""


def notes_on_other_sheets(sheet: Sheet, names: Iterable[str], *, is_chosen: bool) -> Iterator[str]:
    """What they say of the list as a whole, as against one of its `names`. A sheet of other tools speaks of those."""
    known = set(map(_runs, names))
    for other in sheet.others:
        has_tools = bool(columns_of(other)) or sum(len(numbers_in(cells)) > 1 for _, cells in other.head) > 1
        for _, cells in other.head:
            text = "" if spells_out(cells) else " ".join(filter(None, cells))
            is_of_all = not is_chosen and not cells[1:] and _OF_ALL.search(text)
            if is_of_all or (not has_tools and _OF_THE_LIST.search(text) and known.isdisjoint(_names(text, True))):
                yield text


def other_codes(columns: Sequence[Column], cells: list[str]) -> list[str]:
    """What else in its row could name a tool, such as a serial number."""
    return [
        cell
        for column, cell in zip(columns, cells, strict=False)
        if column.describes or (column.key is None and re.search(r"\d", cell) and len(cell) >= SHORTEST_CODE)
    ]


def with_mentions(
    tools: Sequence[Listed], codes: Mapping[str, list[str]], texts: Iterable[str], sheet: Sheet, *, is_chosen: bool
) -> list[Listed]:
    """Each tool, with the `texts` and the other sheets' rows that name it and say more.

    If the sheet `is_chosen`, a table on another is read under its own headings. Trouble also counts where it names a
    tool by the number in its name, or by one of its `codes` that no other tool has.
    """
    said: dict[tuple[str, ...], list[str]] = {_runs(each.name): [] for each in tools}
    aliases = _aliases(codes)
    tables = {other.title: columns_of(other) for other in sheet.others if is_chosen}
    named: dict[tuple[str, ...], list[Listed]] = {}
    for each in tools:
        named.setdefault(_runs(each.name), []).append(each)
    places = [("", [text]) for text in dict.fromkeys(texts)]
    places += [(other.title or "", cells) for other in sheet.others for _, cells in other.rows()]
    for title, cells in places:
        text = " ".join(filter(None, cells))
        found_names = {name for index, cell in enumerate(cells) for name in _names(cell, index == 0)}
        names = found_names & said.keys()
        found_names |= {_runs(cell) for cell in cells if len(cell) >= SHORTEST_CODE - 1}
        meant = {name for alias in found_names - said.keys() for name in aliases.get(alias, ())}
        is_trouble = (names or meant) and any(says_scrapped(each) or hints_at_trouble(each) for each in (title, text))
        for name in names | meant if is_trouble else names:
            if says_scrapped(title):
                said[name].append("listed as scrapped too")
            elif not is_trouble and (columns := tables.get(title)):
                if not all(adds_nothing(each, title, columns, cells) for each in named[name]):
                    said[name].append(f"{title}: {text}")
            elif is_trouble or _says_more(title, text, name):
                said[name].append(f"{title}: {text}" if title else text)

    sizes: dict[object, set[object]] = {}
    shared: dict[object, dict[str, None]] = {}
    for each in tools:
        sizes.setdefault(_identity(each), set()).add((each.tool, each.module, each.pressure_angle))
        shared.setdefault(_identity(each), {}).update(dict.fromkeys(each.remarks))
    found = []
    for each in tools:
        remarks = [*each.remarks, *islice(shared[_identity(each)], MOST_QUOTED), *said[_runs(each.name)]]
        if len(sizes[_identity(each)]) > 1:
            remarks.append("listed twice, with other sizes")
        found.append(replace(each, remarks=tuple(dict.fromkeys(remarks))[:MOST_QUOTED]))
    return found


def _aliases(codes: Mapping[str, list[str]]) -> dict[tuple[str, ...], set[tuple[str, ...]]]:
    """The tools for which each other name may stand."""
    found: dict[tuple[str, ...], set[tuple[str, ...]]] = {}
    for name, own in codes.items():
        for code in own:
            found.setdefault(_runs(_DATE.sub(" ", code)), set()).add(_runs(name))
    found = {alias: names for alias, names in found.items() if alias and len(names) == 1}
    for name in codes:
        if numbers := tuple(run for run in _runs(without_facts(name)) if run.isdecimal()):
            found.setdefault(numbers, set()).add(_runs(name))
    return found


def _identity(each: Listed) -> object:
    """Tools of other modules or hands may share a name such as "Hob", but a number is one tool's."""
    if re.search(r"\d", without_facts(each.name)):
        return (_runs(each.name), kind_of(each.tool), getattr(each.tool, "hand", None))
    thread = (getattr(each.tool, key, None) for key in ("hand", "starts"))
    return (_runs(each.name), kind_of(each.tool), each.module, each.pressure_angle, *thread)


@lru_cache(maxsize=4096)
def _runs(text: str) -> tuple[str, ...]:
    """H-02, h 2 and H2 are one name."""
    return tuple(run.lstrip("0") or "0" for run in re.findall(r"\d+(?:[.,]\d+)?|[^\W\d_]+", text.lower()))


def _names(cell: str, is_first: bool) -> Iterator[tuple[str, ...]]:
    """What could be a name in it. A bare number or letter is one only at a row's start, or after a word for a tool."""
    runs = _runs(_DATE.sub(" ", cell[:500]))
    yield runs if is_first or runs[1:] else ("",)
    for prefix, first, rest in _SEVERAL.findall(_DATE.sub(" ", cell[:500].lower())):
        numbers = [int(first), *map(int, re.findall(r"\d+", rest))]
        is_range = re.match(r" ?([-–….]|to|bis)", rest) and max(numbers) - min(numbers) < 100
        yield from ((prefix, str(each)) for each in (range(min(numbers), max(numbers) + 1) if is_range else numbers))
    for start, run in enumerate(runs):
        is_announced = runs[start - 1] in ("hob", "tool", "no", "nr", "fräser", "werkzeug") if start else is_first
        is_bare = (len(run) == 1 or not run.isalpha()) and len(run) < 4 and not is_announced
        yield from (
            runs[start : start + length] for length in range(1 + is_bare, min(LONGEST_NAME, len(runs) - start) + 1)
        )


def _says_more(title: str, text: str, name: tuple[str, ...]) -> bool:
    """Than the name, dates and harmless words."""
    rest = {run for word in unknown_words(_DATE.sub(" ", text)) for run in _runs(word)} - {*name}
    return bool(rest) or facts_in(text) != facts_in(" ".join(name)) or not is_understood(title)
