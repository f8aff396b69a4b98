"""The headings of a list of hobs and other tools, in English and German."""

from __future__ import annotations

import re
from collections.abc import Sequence, Set
from dataclasses import dataclass, replace
from functools import cached_property

from hbgear_cad.formats.tables.cells import ANGLE_WORDS, BLANKS, LENGTH_WORDS, cell_at, to_number, unbracketed, words
from hbgear_cad.formats.tables.choices import Choices, Pick
from hbgear_cad.formats.tables.headings import Heading, locate
from hbgear_cad.formats.tables.sheet import Sheet
from hbgear_cad.model.errors import shown

_MODULE_OR_PITCH = "module dp|modul dp|mod dp|m dp|module or dp|dp module|dp modul|dp mod|dp m|dp or module"
_HEADINGS = {
    "name": "name|hob name|hob|id|hob id|tool|tool no|tool id|tool name|hob no|ident|ident no|bezeichnung|werkzeug|"
    "werkzeug no|wkz|wkz no|fraeser|fraeser no|waelzfraeser|item|item no|part no|artikel|artikel no|inventar no|"
    "serial|serial no|material no|designation|description|materialkurztext|kurztext|material description|no",
    "module": f"module|normal module|module normal|m|mn|mod|modul|normalmodul|modul normal|{_MODULE_OR_PITCH}",
    "diametral_pitch": "diametral pitch|normal diametral pitch|diametral pitch normal|dp|ndp|normal dp|dp normal|pnd",
    "transverse_module": "transverse module|module transverse|mt|stirnmodul|modul stirn|modul stirnschnitt",
    "transverse_diametral_pitch": "transverse diametral pitch|diametral pitch transverse|tdp|"
    "transverse dp|dp transverse",
    "diameter": "diameter|outside diameter|outer diameter|tip diameter|new diameter|diameter new|od|da|da0|durchmesser|"
    "aussendurchmesser|aussen diameter|kopfkreisdurchmesser|kopfdurchmesser|fraeserdurchmesser|kopfkreis|"
    "diameter outside|diameter outer|diameter od|durchmesser aussen|"
    "kopfkreis diameter|kopf diameter|nominal diameter|nom diameter|nenndurchmesser|nenn diameter",
    "worn_diameter": "worn diameter|diameter worn|worn od|od worn|min diameter|minimum diameter|diameter min|min od|"
    "od min|mindestdurchmesser|min durchmesser|durchmesser min",
    "length": "length|face width|width|cutting length|tooth length|usable length|len|l|laenge|schneidenlaenge|"
    "schneidlaenge|nutzlaenge|breite|fraeserlaenge|fraeserbreite",
    "size": "size|dimensions|abmessung|abmessungen|masse",
    "overhang": "overhang|ueberhang|ueberstand",
    "starts": "starts|start|threads|no starts|no threads|starts no|gangzahl|gaenge|anzahl gaenge|z0",
    "lead_angle": "lead angle|thread angle|steigungswinkel",
    "hand": "hand|hand thread|thread hand|hand helix|helix hand|hand lead|handedness|rh lh|lh rh|gangrichtung|"
    "steigungsrichtung",
    "pressure_angle": "pressure angle|pa|eingriffswinkel|egw|alpha|α",
    "normal_pressure_angle": "normal pressure angle|pressure angle normal|npa|normal pa|pa normal|alpha n|αn|"
    "normaleingriffswinkel",
    "transverse_pressure_angle": "transverse pressure angle|pressure angle transverse|tpa|transverse pa|pa transverse|"
    "alpha t|αt|stirneingriffswinkel",
    "helix_angle": "helix angle|gear helix angle|schraegungswinkel|beta|β",
    "unit": "unit|units|einheit|bme",
    "kind": "kind|tool kind|kind tool|tool type|type tool|type|category|art|werkzeugart|werkzeugtyp|typ|kategorie",
    "protuberance": "protuberance|protuberance amount|prot|protuberanz|protuberanzbetrag|prp0",
    "protuberance_angle": "protuberance angle|prot angle|protuberanzwinkel",
    "teeth": "teeth|no teeth|teeth no|tooth count|cutter teeth|z|zaehne|zaehnezahl|anzahl zaehne",
    "profile_shift": "profile shift|shift|profile shift coefficient|shift coefficient|profile shift new|x|x0|"
    "addendum modification|profilverschiebung|profilverschiebungsfaktor",
    "worn_profile_shift": "worn profile shift|profile shift worn|worn shift|shift worn|min profile shift|"
    "profile shift min|min shift|x min|x0 min|profilverschiebung min|min profilverschiebung",
    "sharpening": "sharpening|sharpening type|schliff|schliffart|anschliff",
    "rake_angle": "rake angle|rake|face angle|spanwinkel",
}
LARGEST_BORE = 0.7
"""Times the diameter."""
HOB_COLUMNS = (*_HEADINGS, "ignore")
SIZES = ("module", "diametral_pitch", "transverse_module", "transverse_diametral_pitch")
MODULES = ("module", "transverse_module")
PITCHES = ("diametral_pitch", "transverse_diametral_pitch")
LENGTHS = ("diameter", "worn_diameter", "length", "overhang", "protuberance")
SHAPER_ONLY = ("teeth", "profile_shift", "worn_profile_shift", "sharpening", "rake_angle")
_OF_SOME_TOOLS = ("protuberance", "protuberance_angle", *SHAPER_ONLY)
ANGLES = tuple(key for key in _HEADINGS if key.endswith("_angle"))

_KEYS = {word.replace(" ", ""): key for key, text in _HEADINGS.items() for word in text.split("|")}
_SHORT = {"dia": "diameter", "diam": "diameter", "ø": "diameter", "durchm": "durchmesser", "press": "pressure"}
_SHORT |= {"pres": "pressure", "ang": "angle", "norm": "normal", "trans": "transverse", "transv": "transverse"}
_SHORT |= dict.fromkeys(("number", "nr", "num", "nummer"), "no") | {"of": "", "der": "", "lg": "length"}
_UNIT = re.compile(r"(.+?)(?:[(\[]([^(\[]*)[)\]]|(?:\sin)?[\s_,/]+(mm|cm|in|inch|inches|zoll|deg|degrees|grad)|(°|\"))")
_SIZE = re.compile(r"[ø⌀]? ?([\d.,]+) ?[x×] ?([\d.,]+) ?[x×] ?[ø⌀]?([\d.,]+)( ?(?:mm|in))?")
_ORDER = re.compile(r"\w ?[x×] ?\w+ ?[x×] ?\w")
_OUR_ORDER = re.compile(r"(?<!\w)(ø|ø?o?d[a1]?|dia\w*|durchm\w*) ?[x×] ?([lbw]\d?|length|width|länge|breite) ?[x×]")
_OUTSIDE = re.compile(r"outside|outer|tip|aussen|kopf|\b(o ?d|d ?a ?0?)\b")
_BORE = re.compile(r"\b(bore|hole|arbor|bohrung|i ?d\b)")
_INSIDE = re.compile(r"id|(inside|inner|innen)(diameter|durchmesser)|(diameter|durchmesser)(inside|inner|innen)")
BORE_SIZE = re.compile(r'[Øø⌀]? ?(\d[\d.,]*)([ -]\d+/\d+|/\d+)?( ?(mm|in\b|"))?')
"""Its tolerance or keyway may follow."""
_PITCH_MARKS = {
    "module": re.compile(r"(?i)^(mn?|mod|module?)[ .=:]*(?=[\d.,])|(?<=\d) ?(mod|module?)\.?$"),
    "diametral_pitch": re.compile(r"(?i)^n?dp[ =:]*|(?<=\d) ?n?dp$"),
}
_ANGLE_CELL = re.compile(r"""\d[\d.,°'′"″ ]*(deg)?""")
_HAND_CELL = re.compile(r"[rl]h?|right|left|re|li|rechts|links")
_MIGHT_BE = {
    "worn_diameter": re.compile(r"worn|regr|resharp|nachschl|nachgeschl|verschl|scrap"),
    "overhang": re.compile(r"overh|ueberh"),
    "pressure_angle": re.compile(r"pressure|eingriff|\bpa\b|alpha"),
    "starts": re.compile(r"start|thread|gang"),
    "hand": re.compile(r"\bhand"),
}
_OTHER_THINGS = re.compile(
    r"flute|gash|rake|nut|date|datum|on hand|\bcut\b|count|cost|regrinds|no regr|anzahl nachschl|^nachschliffe$"
)
_HARMLESS = re.compile(
    r"location|loc|bin|shelf|cabinet|drawer|storage|lager(ort|platz|fach)?|standort|ort|fach|regal|schrank|"
    r"maker?|manufacturer|mfr|mfg|brand|supplier|vendor|hersteller|lieferant|fabrikat|owner|author|bearbeiter|"
    r"price|cost|preis|kosten|material|substrate|werkstoff|schneidstoff|coating|coated|beschichtung|hardness|hrc|haerte|"
    r"bore|hole|arbor|keyway|hub|bohrung(sdurchmesser)?|bund|class|quality|grade|accuracy|(guete)?klasse|qualitaet|"
    r"gash(es)?|flutes?|(span)?nuten(zahl)?|spannutenzahl|stollen(zahl)?|weight|gewicht|machine|maschine|drawing|"
    r"zeichnung(sno|snr)?|order|serial|date|datum|stand|updated|printed|year|(bau)?jahr|purchased?|bought|kaufdatum|"
    r"regrinds|nachschliffe|page|seite|plant|werk|lort|sloc"
)
_CODE = re.compile(r"(drawing|zeichnungs?|order|serial)(no)?")
_DESCRIPTIONS = ("description", "designation", "bezeichnung", "materialkurztext", "kurztext", "material description")
_OVERALL = ("oal", "overalllength", "totallength", "gesamtlaenge")
"""It stands for the length, unless another column gives that of the teeth."""
_FILLERS = {"", "no", "diameter", "durchmesser", "size", "angle", "tool", "hob", "count", "anzahl", "last", "unit"}
_FILLERS |= {"eur", "usd", "kg", "din", "agma", "iso", *LENGTH_WORDS}


def headings_of(key: str) -> list[str]:
    return _HEADINGS[key].split("|")


def is_harmless_heading(heading: str) -> bool:
    named = [word for word in _spelt_out(unbracketed(heading)) if word not in _FILLERS]
    is_listed = bool(named) and all(map(_HARMLESS.fullmatch, named))
    return is_listed or "".join(named) in _OVERALL or _symbol(heading) == "d"


def full_pitch(cell: str) -> str | None:
    """The 8 of a stub tooth's 8/10, which gives its spacing. The 10 gives its height."""
    match = re.fullmatch(r"([2-9]|[1-9]\d) ?/ ?(\d{1,3})", without_pitch_mark("diametral_pitch", cell))
    return match[1] if match and int(match[1]) < int(match[2]) <= 2 * int(match[1]) else None


def without_pitch_mark(key: str, cell: str) -> str:
    """The number in a module such as M3, or in a diametral pitch such as 8 DP."""
    return _PITCH_MARKS[key].sub("", cell)


def marked_pitch(cell: str) -> str | None:
    """The key of the kind of pitch that a cell names."""
    return next((key for key, mark in _PITCH_MARKS.items() if mark.search(cell)), None)


def size_in(heading: str, cell: str, *, is_disc: bool = False) -> dict[str, str]:
    """The diameter, length and bore of a size such as 50x32x22. Its last number must be able to be the bore.

    That of a tool which `is_disc` may be larger than its width.
    """
    match = _SIZE.fullmatch(cell[:60].lower()) if column_of(0, heading).key == "size" else None
    if match is None:
        return {}
    diameter, length, bore = (to_number(each) or 0 for each in match.groups()[:3])
    unit, is_bore = match[4] or "", diameter / 5 <= bore <= min(length, LARGEST_BORE * diameter)
    is_bore = is_bore or (is_disc and 0 < length < bore < diameter)
    return {"diameter": match[1] + unit, "length": match[2] + unit, "bore": match[3] + unit} if is_bore else {}


@dataclass(frozen=True)
class Column:
    """`key` is None for a column that is not read. `unit` is a key of MM_IN or DEGREES_IN, or the unknown word.

    A column `describes` the tool if it could have given the name, but another does. One of modules or pitches
    `is_unsure` if its heading does not show which its bare numbers are.
    """

    index: int
    heading: str
    key: str | None = None
    unit: str | None = None
    dismissed: bool = False
    describes: bool = False
    is_unsure: bool = False

    @cached_property
    def plain_heading(self) -> str:
        """The heading's `words`, with a space between them."""
        return " ".join(words(self.heading))

    @cached_property
    def is_unknown(self) -> bool:
        """Whether neither its heading nor the user says what the column holds."""
        is_other = self.is_harmless or _OTHER_THINGS.search(" ".join(_spelt_out(self.heading)))
        return not (self.key or self.dismissed or self.describes or is_other)

    @property
    def is_harmless(self) -> bool:
        """Whether the heading is known to stand over something with no bearing on a fit."""
        return is_harmless_heading(self.heading) or self._says_inside

    @cached_property
    def _says_inside(self) -> bool:
        return not (self.key or self.describes) and _INSIDE.fullmatch(_text(_symbol(self.heading))) is not None

    @cached_property
    def is_id(self) -> bool:
        """Whether its heading is a bare ID, which may name the tool or give its inside diameter."""
        return not self.dismissed and _text(_symbol(self.heading)) == "id"

    @cached_property
    def says_outside(self) -> bool:
        """Whether its heading is that of an outside diameter, and not just of a diameter."""
        return _OUTSIDE.search(self.plain_heading) is not None

    @cached_property
    def is_bore(self) -> bool:
        is_named = _BORE.search(self.plain_heading) or _symbol(self.heading) == "d" or self._says_inside
        return bool(is_named) and not (self.key or self.dismissed or self.describes)

    @cached_property
    def has_either_pitch(self) -> bool:
        """Whether it is headed as Module/DP is."""
        return self.key in _PITCH_MARKS and _text(self.heading) in _MODULE_OR_PITCH.replace(" ", "").split("|")

    @cached_property
    def is_code(self) -> bool:
        """Whether it holds a second name of the tool, such as a part's or a drawing's number."""
        if self.describes:
            return self.plain_heading not in _DESCRIPTIONS
        return not (self.key or self.dismissed) and _CODE.fullmatch(_text(self.heading)) is not None

    @cached_property
    def might_be(self) -> str | None:
        """The key that the heading of an unknown column hints at."""
        text = " ".join(_spelt_out(self.heading))
        if self.key or self.dismissed or _OTHER_THINGS.search(text):
            return None
        return next((key for key, pattern in _MIGHT_BE.items() if pattern.search(text)), None)


def hob_score(cells: Sequence[str], *, has_kinds: bool = False) -> int:
    """A bore counts for half, so that a second row which tells it from the outside diameter is a part of the header.

    A list `has_kinds` if its rows name them, and then needs no column for them.
    """
    columns = [column_of(0, cell) for cell in cells]
    keys = {column.key for column in columns} - {None}
    return 2 * len(keys) + any(column.is_bore for column in columns) if name_a_tool(keys, has_kinds=has_kinds) else 0


def are_headings(cells: Sequence[str]) -> bool:
    """Whether a row names several quantities, and gives no number."""
    return len({column_of(0, cell).key for cell in cells} - {None}) > 1 and all(
        to_number(cell) is None for cell in cells
    )


def name_a_tool(keys: Set[str | None], *, has_kinds: bool = False) -> bool:
    """Whether columns of these quantities can describe one. A form wheel has no module, and a shaper no diameter."""
    return "name" in keys and bool(keys & {"diameter", "size", "teeth"} and (has_kinds or keys & {*SIZES, "kind"}))


def hob_columns(sheet: Sheet, heading: Heading, choices: Choices, picks: Sequence[Pick]) -> list[Column]:
    """Every column. Several may give one quantity, and are then checked against each other; one gives the name."""
    chosen = dict(zip(locate(sheet, heading, picks), picks, strict=True))
    settled = {pick.name.removeprefix("normal_") for pick in picks}
    columns = []
    for index in range(len(heading.cells) or max(len(cells) for _, cells in sheet.head)):
        column = column_of(index, heading.name(index))
        if pick := chosen.get(index):
            key = None if pick.name == "ignore" else pick.name
            column = replace(column, key=key, unit=pick.unit or (column.unit if column.key else _unit(column)))
        elif column.key == "name" and "name" in settled:
            column = replace(column, key=None, describes=True)
        elif (column.key or column.might_be or "").removeprefix("normal_") in settled:
            column = replace(column, key=None, dismissed=True)
        columns.append(replace(column, dismissed=True) if pick else column)

    for column in columns:
        if not column.dismissed:
            below = (cell_at(cells, column.index) for line, cells in sheet.head if line > heading.line)
            cells = [cell.lower() for cell in below if cell.lower() not in (*BLANKS, column.heading.lower())]
            columns[column.index] = _in_context(column, cells, [each for each in columns if each is not column])

    overall = [each for each in columns if not each.dismissed and _text(unbracketed(each.heading)) in _OVERALL]
    if overall and not any(column.key in ("length", "size") for column in columns):
        columns[overall[0].index] = replace(overall[0], key="length")

    order = _HEADINGS["name"].replace(" ", "").split("|")
    names = [column for column in columns if column.key == "name"]
    names.sort(key=lambda column: order.index(text) if (text := _text(column.heading)) in order else 0)
    for column in columns:
        if column.is_id and any(each is not column for each in names) and _is_bore(sheet, heading, column, columns):
            names = [each for each in names if each is not column]
            columns[column.index] = replace(column, key=None, describes=False)
    for spare in names[1:]:
        columns[spare.index] = replace(spare, key=None, describes=True)
    for column in columns:
        if column.key == "size" and _ORDER.search(text := column.heading.lower()) and not _OUR_ORDER.search(text):
            raise sheet.error(
                heading.line,
                f"has a column {shown(column.heading)}, and a size is read as diameter, length and bore, in that "
                "order. Give the diameter and the length a column each.",
            )
        _check_unit(sheet, heading, column, choices)
    return columns


def _in_context(column: Column, cells: list[str], others: Sequence[Column]) -> Column:
    """Settles a heading that has several meanings, by its filled cells and by the other columns."""
    keys = {each.key for each in others}
    if column.key == "size":
        has_sizes = any(size_in("size", cell) for cell in cells)
        is_spare = "diameter" in keys or ("teeth" in keys and not has_sizes)
        return replace(column, key=None) if is_spare else column
    if column.key == "diameter" and _symbol(column.heading) == "D":  # Beside a diameter, it may be a depth.
        is_spare = any(each.key in ("diameter", "size") and _symbol(each.heading) != "D" for each in others)
        return replace(column, key=None) if is_spare else column
    if column.has_either_pitch:  # A list that marks one kind most likely leaves the other bare.
        marked = set(map(marked_pitch, cells)) - {None}
        return replace(column, key="diametral_pitch" if marked == {"module"} else "module", is_unsure=True)
    if is_plain_helix(column) and "helix_angle" not in keys:  # A hob's helix is its hand, and a shaper's its angle.
        rest = [cell for cell in cells if not _HAND_CELL.fullmatch(cell)]
        return replace(column, key="helix_angle") if rest and all(map(_ANGLE_CELL.fullmatch, rest)) else column
    return column


def is_plain_helix(column: Column) -> bool:
    return re.fullmatch(r"(helix|schraege|schraegung)( in)?( (°|deg|degrees|grad))?", column.plain_heading) is not None


def _symbol(heading: str) -> str:
    """A heading with no unit and no sign for a diameter. Its case tells the outside, D, from the bore, d."""
    return re.sub(r"^[Øø⌀] ?|[ _,/]+(in )?(mm|in|inch)$", "", unbracketed(heading))


def _is_bore(sheet: Sheet, heading: Heading, column: Column, columns: Sequence[Column]) -> bool:
    """Whether ID, beside another name, is the inside diameter: by its unit, or by numbers under the outside one."""
    outside = next((each for each in columns if each.key == "diameter"), None)
    if _unit(column) or outside is None:
        return bool(_unit(column))
    rows = (cells for line, cells in sheet.head if line > heading.line)
    sizes = [(_figure(cell_at(cells, column.index)), _figure(cell_at(cells, outside.index))) for cells in rows]
    shares = [bore / diameter for bore, diameter in sizes if bore and diameter]
    least = 0 if column.index > outside.index or outside.index - column.index == 1 else 0.1  # Or it counts the rows.
    return bool(shares) and all(least < share < 1 for share in shares)


def _figure(cell: str) -> float | None:
    match = BORE_SIZE.match(cell)
    return to_number(match[1]) if match and not cell[match.end() :][:1].strip() else None


def _spelt_out(text: str) -> list[str]:
    return [_SHORT.get(word, word) for word in words(text.replace("#", " no "))]


def _text(heading: str) -> str:
    return re.sub(r"(nr|nummer)$", "no", "".join(_spelt_out(heading)))


def _key(text: str) -> str | None:
    name = _text(text)
    return _KEYS.get(name) or _KEYS.get(name.removeprefix("hob"))


def column_of(index: int, heading: str) -> Column:
    """Brackets hold a part of the name, as in "DP (transverse)", or a unit, or a remark."""
    text, unit = heading.lower()[:100].strip(), None
    match = _UNIT.fullmatch(text)
    if match and (_key(text) is None or text.endswith(("°", '"'))):
        text, unit = match[1], (match[2] or match[3] or match[4] or "").strip().removeprefix("in ")
    known = {'"': "inch", "in.": "inch", "-": None, "": None} | LENGTH_WORDS | ANGLE_WORDS
    key = "diameter" if _symbol(heading) == "D" else _key(text)
    if key is None and (parts := words(unbracketed(text))) and len(parts) == 2:  # A name with its symbol.
        keys = {_KEYS.get(_text(part)) for part in parts}
        key = keys.pop() if len(keys) == 1 else None
    if key in _OF_SOME_TOOLS and known.get(unit or "") not in ("mm", "inch", "deg", "µm", "cm"):
        # A remark such as "(y/n)" or "(z0)" is passed over. Any other may be a unit, so the column is not read.
        key, unit = key if re.fullmatch(r"-?|[xz]0?|(y|yes|j|ja)/(n|no|nein)", unit or "") else None, None
    if key in ("hand", "starts") and _OTHER_THINGS.search(unit or ""):
        key = None
    return Column(index, heading, key, known.get(unit or "", unit))


def _unit(column: Column) -> str | None:
    """The unit of a heading that is not known, if it is one."""
    return column.unit if column.unit in (*LENGTH_WORDS.values(), *ANGLE_WORDS.values()) else None


def _check_unit(sheet: Sheet, heading: Heading, column: Column, choices: Choices) -> None:
    allowed = {
        **dict.fromkeys(MODULES, ("mm",)),
        **dict.fromkeys(PITCHES, ("1/in", "/in", "inch", "1/inch", "per inch", "dp", "in-1")),
        **dict.fromkeys((*LENGTHS, "size"), ("mm", "inch")),
        **dict.fromkeys(ANGLES, ("deg",)),
    }.get(column.key or "")
    if allowed and column.unit and column.unit not in allowed:
        raise sheet.error(
            heading.line,
            f"has a column {shown(column.heading)}, in an unknown unit. Give it in {allowed[0]}, or leave it out with "
            f"{choices.offer({'ignore': column.index})}.",
        )
