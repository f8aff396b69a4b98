"""Which kind of tool a row of the shop's list is, in English and German."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from hbgear_cad.formats.tables.cells import BLANKS, cell_at, words
from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tool_list.columns import Column
from hbgear_cad.formats.tool_list.headings import SIZES
from hbgear_cad.model.errors import InputError, shown
from hbgear_cad.model.shop_hob import ToolKind

_ANY_WHEEL, _NOT_PLANNED = "wheel", "other"
_PHRASES = {
    ToolKind.HOB: r"hobs?\b|hobbing|\w*wae?lzfraeser",
    ToolKind.THREADED_WHEEL: r"(?:threaded|generating) (?:grinding )?(?:wheel|worm)|grinding worm|worm grinding wheel|"
    r"\w*schleifschnecke",
    ToolKind.FORM_WHEEL: r"(?:form|profile) ?(?:grinding )?wheel|(?:profil|form)(?:schleif)?scheibe",
    _NOT_PLANNED: r"shaving (?:cutter|tool)|shaver|skiving (?:cutter|tool|wheel)|rack (?:type )?cutter|broach|"
    r"honing (?:ring|tool|wheel)|dresser|dressing (?:roll|dis[ck]|wheel)|master gear|drills?\b|reamer|face mill|"
    r"chamfer(?:ing)? (?:cutter|tool)|schabrad|\w*schaelrad|hobelkamm|raeumnadel|honring|abrichtrolle|lehrzahnrad|"
    r"bohrer|reibahle",
    ToolKind.SHAPER: r"shaper|shaping (?:cutter|tool)|pinion (?:type )?cutter|fellows cutter|"
    r"\w*(?:schneid|stoss)(?:rad|raeder)",
    ToolKind.END_MILL: r"(?:ball ?)?(?:end|nose|finger) ?mill|ball ?(?:mill|nose|end)|"
    r"\w*(?:schaft|finger|kugel|kugelkopf)fraeser",
    ToolKind.DISC_CUTTER: r"(?:dis[ck]|form|involute(?: gear)?|gear milling) ?(?:milling )?(?:cutter|mill)|"
    r"gash(?:er|ing cutter)|\w*(?:scheiben|form|profil|modul)fraeser",
    _ANY_WHEEL: r"(?:grinding|cbn|corundum) wheel|\w*schleif(?:scheibe|koerper)|^wheels?\b",
}
_NAMED = re.compile("|".join(rf"(\b(?:{phrase}))" for phrase in _PHRASES.values()))
_BARE = {
    "fraeser": ToolKind.HOB,
    "threaded": ToolKind.THREADED_WHEEL,
    "disc": ToolKind.DISC_CUTTER,
    "disk": ToolKind.DISC_CUTTER,
    "scheibe": _ANY_WHEEL,
}
"""Words that name a kind only in its own column."""
_KINDS = ", ".join(ToolKind)
_FOR_OTHER_WORK = re.compile(
    r"\b(?:tool|cutter|hob|shaper|mill|werkzeug|\w*fraeser)s? (?:(?:form|profile|grinding|cbn|corundum) )*"
    r"(?:wheel|schleif|scheibe)|(?<!basic )(?<!reference )\brack (?:hob\b|shap|mill|gash|form|dis[ck]|grinding)|"
    r"\b(?!(?:profil|form|cbn|korund|zahnrad|zahnflanken|verzahnungs)schleif)\w{1,30}schleif(?:scheibe|koerper)"
)
"""A noun before a kind that makes another tool of it, as in "cutter grinding wheel"."""


def is_for_other_work(text: str) -> bool:
    return _FOR_OTHER_WORK.search(" ".join(words(text[:200]))) is not None


def names_other_kind(text: str, kind: ToolKind) -> bool:
    """A form wheel or a threaded one may be called a grinding wheel as well."""
    own = {kind, _ANY_WHEEL} if kind in (ToolKind.FORM_WHEEL, ToolKind.THREADED_WHEEL) else {kind}
    return not own.issuperset(_named(text))


def needs_no_module(text: str) -> bool:
    """Whether the text names a kind of tool that can be listed without one."""
    return _one_named(text[:200]) in (ToolKind.FORM_WHEEL, ToolKind.DISC_CUTTER, ToolKind.END_MILL, _ANY_WHEEL)


def is_ball_ended(cells: Iterable[str]) -> bool:
    return any(re.match(r"ball|kugel", word) for cell in cells for word in words(cell))


def may_be_plated(texts: Iterable[str]) -> bool:
    """Whether a wheel of which these are said may be one that cannot be dressed."""
    text = " ".join(word for each in texts for word in words(each[:200]))
    if re.search(r"plated|galvani|\b(non|not|nicht) ?(dress|abricht)", text):
        return True
    return bool(
        re.search(r"cbn|borazon|diam[oa]n[dt]|\b[bd] ?(46|54|64|76|91|107|126|151|181|213|251)\b", text)
    ) and not re.search(r"dressable|abrichtbar|vitri|keram", text)


@lru_cache(maxsize=4096)
def without_kinds(text: str) -> str:
    """The text's words, less those that name a kind. A compound such as Schneckenradwälzfräser keeps its first part."""

    def rest(match: re.Match[str]) -> str:
        compound = re.fullmatch(r"(\w*)wae?lzfraeser", match[0])
        return f" {compound[1]} " if compound else " "

    return " ".join(word for word in _NAMED.sub(rest, " ".join(words(text))).split() if word not in _BARE)


@lru_cache(maxsize=4096)
def _named(text: str) -> tuple[str, ...]:
    """The kinds that the text names, in its order."""
    found = (list(_PHRASES)[(match.lastindex or 1) - 1] for match in _NAMED.finditer(" ".join(words(text))))
    return tuple(dict.fromkeys(found))


def _one_named(text: str) -> str | None:
    """Beside the word hob, any other tool is the one that follows it, as in "hob, before shaver"."""
    named = _named(text)
    return ToolKind.HOB if ToolKind.HOB in named else next(iter(named), None)


class KindReader:
    """Goes by a column of kinds, then by the row's other words, then by the heading of its section or the title.

    A column such as "Type" gives the kinds only if it names some; it may as well say "solid" or "topping".
    """

    def __init__(self, columns: Sequence[Column], choices: Choices, rows: list[list[str]], titles: list[str]) -> None:
        self.columns, self.choices, self.titles = columns, choices, titles
        own = [column.index for column in columns if column.key == "kind"]
        stated = {index: {self._stated(cell_at(cells, index)) for cells in rows} - {None} for index in own}
        self.used = [index for index in own if stated[index]]
        self.mixed = any(kinds - {ToolKind.HOB} for kinds in stated.values())
        self.section = _named(" ".join(titles))

    @staticmethod
    def names_one(text: str) -> bool:
        return bool(_named(text))

    @property
    def is_under_unplanned(self) -> bool:
        """Whether the title or heading above names only tools that are not planned for."""
        return self.section == (_NOT_PLANNED,)

    def starts_section(self, cells: list[str]) -> bool:
        """Whether the row is a heading such as "Shaper cutters", which then holds for the rows under it."""
        if len(cells) > 1 or not _named(cells[0]) or re.search(r"\d", cells[0]):
            return False
        self.section = _named(cells[0])
        return True

    def of(self, cells: list[str]) -> ToolKind | None:
        """None for a tool that is not planned for, such as a broach."""
        filled = {each.key for each in self.columns if cell_at(cells, each.index).lower() not in BLANKS}
        stated = next(filter(None, (self._stated(cell_at(cells, index)) for index in self.used)), None)
        described = self._described(cells)
        if stated == ToolKind.HOB and described not in (None, ToolKind.HOB, _ANY_WHEEL, _NOT_PLANNED):
            raise InputError("kind", f"is hob, but the row describes a {described}. Mend either.")
        if stated == _ANY_WHEEL and described in (ToolKind.FORM_WHEEL, ToolKind.THREADED_WHEEL):
            stated = described
        kind = stated or described or self._implied(cells, filled)
        if kind != _ANY_WHEEL:
            return None if kind == _NOT_PLANNED else ToolKind(kind)
        if filled & {"starts", "lead_angle", "hand"} and stated:
            return ToolKind.THREADED_WHEEL
        if filled & {*SIZES}:
            raise InputError("the row", f"names a wheel, but not its kind. Say in a column kind which it is: {_KINDS}.")
        return ToolKind.FORM_WHEEL

    @staticmethod
    def _stated(cell: str) -> str | None:
        return _one_named(cell) or _BARE.get(" ".join(words(cell)))

    def _described(self, cells: list[str]) -> str | None:
        """By its name or description, or by a cell of an unknown column that starts with a kind."""
        texts = [cell_at(cells, each.index) for each in self.columns if each.key == "name" or each.describes]
        unknown = [cell_at(cells, each.index) for each in self.columns if not (each.key or each.dismissed)]
        texts += [
            cell
            for cell in unknown
            if len(words(cell)) < 4 and _NAMED.match(" ".join(words(cell))) and words(cell) != ["wheel"]
        ]
        return next(filter(None, map(_one_named, texts)), None)

    def _implied(self, cells: list[str], filled: set[str | None]) -> str:
        if len(self.section) == 1 and (self.section[0] != ToolKind.HOB or not self.mixed):
            return self.section[0]
        if self.mixed:
            cell = cell_at(cells, self.used[0])
            raise InputError("kind", f"is {shown(cell) if cell else 'missing'}. Use one of: {_KINDS}.")
        if filled >= {"teeth", "profile_shift"} and not filled & {"starts", "lead_angle"}:
            return ToolKind.SHAPER
        if self.section and not (ToolKind.HOB in self.section and filled & {"starts", "lead_angle"}):
            raise InputError("kind", f"is missing, in a list of several. Add a column kind, with one of: {_KINDS}.")
        return ToolKind.HOB
