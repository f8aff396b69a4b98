"""What a tool's name, location, maker and the like may look like. Anything else may be news of the tool."""

from __future__ import annotations

import re

from hbgear_cad.formats.tables.cells import LENGTH_WORDS, words
from hbgear_cad.formats.tool_list.columns import column_of
from hbgear_cad.formats.tool_list.facts import facts_in, has_fraction, hints_at_trouble, says_scrapped, without_facts
from hbgear_cad.formats.tool_list.kinds import is_for_other_work, without_kinds
from hbgear_cad.model.shop_hob import Listed

MARK = re.compile(r"[*†‡!?]|^#(?!\s*\d)|^\(.*\)$")
LONGEST_CODE = 3
"""In letters. More make a word."""
LONGEST_NAME = 4
"""In words, of a maker or a person."""

_HARMLESS = re.compile(
    r"verzahnung|precision|commercial|ground|unground|geschliffen|agma|"
    r"tools?|cutters?|gears?|spur|helical|herringbone|involute|standard|solid|finishing|workshop|small|large|spare|"
    r"werkzeuge?|stirnrad|zahnrad|verzahnungs|ab|voll|evolventen?|klein|gross|"
    r"(fraeser|werkzeug)?(liste?|bestand|uebersicht|katalog)|inventory|inventar|catalog(ue)?|register|export|data|daten|"
    r"(sheet|tabelle|table|blatt)\d*|shop|plant|crib|room|stores?|werk|werkstatt|cabinet|rack|shelf|drawer|schrank|regal|"
    r"our|my|the|all|of|and|for|as|are|unsere|alle|und|fuer|stand|date|datum|rev|s|"
    r"units?|dimensions|lengths|sizes|einheit|masse|angles|degrees|"
    r"hss|pm|carbide|hm|vhm|tin|tialn|alcrn|ticn|coated|uncoated|class|klasse|kl|a|aa|aaa|b|"
    r"ok|okay|good|checked|geprueft|new|used|sharp|ready|active|available|stock|reground|resharpened|current|"
    r"i|o|io|gut|neu|gebraucht|scharf|aktiv|frei|freigegeben|verfuegbar|einsatzbereit|auf|am|im|lager|nachgeschliffen|"
    r"bezugsprofil|basic|reference|nach|der|die|des|in|mit|vom|von|halle|abteilung|department|hall|"
    r"((waelz|ab|fraeser|fraes|werkzeug|verzahnung|verzahn|zahnrad|lager|bestand|inventar|inventur|liste|uebersicht|"
    r"katalog|verzeichnis|kartei|stamm|daten|ausgabe|fertigung|fraeserei|verzahnerei)(e|en|n|s)?){1,4}|"
    r"januar|january|februar|february|maerz|march|april|mai|may|juni|june|juli|july|august|september|oktober|october|"
    r"november|dezember|december"
)
NORMAL_PITCH = re.compile(r"\bnormal (diametral pitch|pitch|module|dp)\b")
_COUNTED = re.compile(
    r"\d+ ?(regrinds?|nachschliffe?|gashes|flutes|spannuten)( left)?|in (use|service)|"
    r"\b(19|20)\d\d(-\d\d){0,2}\b(?![.,]\d)"
)
_STANDARD = re.compile(r"(?<![a-z])(din|iso|agma|ansi|asa|jis|gost|sae|uni|nf|bs)[ _-]?[a-z]?\d{3}|\b(i{2,3}|iv)\b")
"""Or the number of one of its profiles."""
_ONE_CODE = re.compile(r"\S+|[^\W\d]+\.? [.#]?\d\S*")
"""Such as H-201 or WF 4711. Any other name is a phrase."""
_CODE_IN_PHRASE = re.compile(
    r"^(wf )?\S*\d\S*|(?<!\S)((wf|h|no|nr)\.? ?\d+|[^\W\d]{1,3}(-\d+|\d{3,})|#?\d+)([-/.]\d+)*(?!\S)|(?<= )[c-k]$"
)
"""It comes first, or has the look of a serial number. T5, 3M or CP10 among words may name another profile."""
_PREFIX = re.compile(r"^(h|wf)[- ]?(?=[\d.,]+ ?(n?dp|mod)|(mn?|n?dp) ?\d)")
"""It stands for the word hob, as in H-8DP."""
_SIZE_WORD = re.compile(r"(ø|od|da?|l)?\d{1,3}([x×]\d+)*[½¼¾]?(mm|in|deg)?|ø|°|od|dia|deg|grad|no|nr|wf")
"""A small number, or a size, which is compared with the row."""
_TRADE_CODE = re.compile(
    r"(?<![a-z])(p[ /-]?g|pgr|pre|prot?|prt|semi|spl|bp[ -]?(\d|i+|iv))(?![a-z])|"
    r"\d.*(?<![a-z])(p[ /-]?s|psh|s/?t|stp|top|tr)(?![a-z])"
)
"""Pre-grind, protuberance, special or a Bezugsprofil; and after a number, pre-shave, (semi-)topping or tip relief."""
_OTHER_FORM = re.compile(
    r"(?i)stub|worm|topping|sprocket|spline|serration|rough|schrupp|kettenrad|schnecken|(?<![a-z])(rgh|obs)(?![a-z])"
)
"""Words that are neither a code nor a maker, wherever they stand."""
_CODED_STARTS = re.compile(r"(?<![a-z\d.,])([1-9]) ?g(?![a-z\d])")
_CODED_HAND = re.compile(r"\d[ /-]?([lr])$")
_TWO_PITCHES = re.compile(r"(?<![\d/.,])(?!(?<=\b\d[ -])(?:3/4|[57]/8))([2-9]|[1-9]\d) ?/ ?(\d{1,3})(?![\d/])")
"""Such as 10/12, of a stub tooth, or 16/32, of a spline; but not the size 2 3/4."""
_OF_ACCURACY = re.compile(r"\b(din ?(3968|1829|8002)|iso ?(4468|2490)|(ansi\W?)?agma ?1102(-[a-z]\d\d)?)\b")
"""The standards of a tool's tolerances and outer sizes, which say nothing of its profile."""
_LISTED = re.compile(
    r"at|on|bin|box|case|row|bay|slot|aisle|cupboard|locker|cell|line|level|floor|building|site|storage|storeroom|"
    r"toolroom|toolcrib|warehouse|stockroom|main|central|"
    r"top|bottom|upper|lower|middle|left|right|front|back|north|south|"
    r"east|west|machine|hobber|cab|nr|oben|unten|mitte|links|rechts|"
    r"((haupt|zentral|hoch|werkzeug|fraeser|lager|schrank|regal|fach|schublade|lade|kiste|kasten|platz|reihe|ebene|raum|"
    r"magazin|maschine|lift|paternoster|kardex|ausgabe)n?){1,3}|"
    r"hsse|hssco|asp|cpm|rex|cobalt|steel|stahl|powder|metal|hartmetall|vollhartmetall|cermet|cbn|corundum|korund|"
    r"altin|alcrona|balinit|futura|nano|pro|altensa|crn|dlc|bright|blank|none|ohne|keine|unbeschichtet|beschichtet|"
    r"hrc|hv|kg|lbs?|eur|euro|usd|gbp|chf|din|iso|axial|straight|keyway|laengsnut|quernut|yes|ja|"
    r"jan|feb|mar|apr|jun|jul|aug|sept?|o[ck]t|nov|de[cz]"
)
"""Places, materials, coatings, units and months."""
_OF_A_NAME = re.compile(
    r"make|manufact|mf[rg]|brand|supplier|vendor|hersteller|lieferant|fabrikat|owner|author|bearbeiter|mas?chine"
)
_OF_A_SIZE = re.compile(
    r"bore|hole|arbor|keyway|hub|bohrung|bund|inside|inner|innen|overall|total|gesamt|\boal\b|^(ø )?(i ?)?d\b"
)
"""The harmless headings under which a length belongs."""
_OF_A_DECIMAL = re.compile(
    r"price|cost|preis|kosten|weight|gewicht|hardness|hrc|haerte|material|stoff|substrate|drawing|zeichnung|order|"
    r"serial|date|datum|stand\b|updated|printed|purchase|bought"
)
"""And those under which a number with decimals does, as the steel 1.3343 or the month 03.2024."""
_MEASURE = re.compile(r"""[Øø⌀]?(\d*[.,]\d+|(?:\d+[ -])?\d+/(?:2|4|8|16|32|64)|\d+) ?(mm|in|"|°|deg)?""")
_GRADE = re.compile(r"class|klasse|qualit|grade|accuracy")
_NOTHING = re.compile(r"no|none|nein|keine?r?|ohne|x+")
"""A tool may have no coating, but one with no place may be gone."""
_NO_NAME = re.compile(r"\w{4,}ed|(ge|ver|be|ent|aus)\w{3,}t|no|not|nicht|out|off|weg|gone|order|obsolete|trash")
"""Participles and denials."""
_MAKERS = ("fette", "lmt", "liebherr", "gleason", "pfauter", "saazor", "saacke", "samputensili", "star", "su", "nachi")


def unknown_words(text: str) -> list[str]:
    """Those that name no kind of tool, give no data, and are not known to be harmless. Numbers are among them."""
    if is_for_other_work(text):
        return words(text)
    rest = _COUNTED.sub(" ", _OF_ACCURACY.sub(" ", NORMAL_PITCH.sub(" ", without_facts(text))))
    pieces = (without_kinds(rest[start : start + 200]) for start in range(0, len(rest), 200))
    return [word for word in " ".join(pieces).split() if not _HARMLESS.fullmatch(word) and word not in LENGTH_WORDS]


def is_plain_name(name: str) -> bool:
    """Whether a name is one code, such as WF 12-AB, or a phrase of known words and sizes with at most one code."""
    unknown = unknown_words(name)
    if MARK.search(name) or _names_a_standard(name) or any(map(hints_at_trouble, unknown)):
        return False
    if _TRADE_CODE.search(without_facts(name[:200])) or _OTHER_FORM.search(" ".join(unknown)):
        return False
    if any(int(first) < int(second) <= 2 * int(first) for first, second in _TWO_PITCHES.findall(name)):
        return False
    if any(word.isalpha() and len(word) > LONGEST_CODE and not _SIZE_WORD.fullmatch(word) for word in unknown):
        return False
    text = " ".join(name[:200].lower().replace("_", " ").split())
    starts_with_a_word = " " in text and not unknown_words(text.split()[0])
    if _ONE_CODE.fullmatch(text) and not (facts_in(name) or starts_with_a_word):
        return True
    rest = _OF_ACCURACY.sub(" ", without_facts(_PREFIX.sub("", text)))
    code = _CODE_IN_PHRASE.search(rest)
    is_label = code and (code[0][1:] or not re.search(r"\d", text))  # Hob C has a letter for its code.
    rest = f"{rest[: code.start()]} {rest[code.end() :]}" if code and is_label else rest
    return all(map(_SIZE_WORD.fullmatch, unknown_words(rest)))


def codes_other_thread(name: str, listed: Listed) -> bool:
    """Whether a name such as WF2-2G, for zweigängig, or H1-L hints at other starts or another hand than the tool's."""
    if not hasattr(listed.tool, "starts"):
        return False
    name = name[:200].lower().replace("_", " ")
    starts, hand = _CODED_STARTS.search(name), _CODED_HAND.search(name)
    if starts and int(starts[1]) != (getattr(listed.tool, "starts", None) or 1):
        return True
    return hand is not None and hand[1] != (getattr(listed.tool, "hand", None) or "right")[0]


def is_plain_entry(heading: str, cell: str) -> bool:
    """Whether a cell under a harmless heading is of codes, numbers and listed words, or is a name where one belongs."""
    if _may_be_a_size(heading, cell):
        return False
    heading = " ".join(words(heading))
    if MARK.search(cell) or hints_at_trouble(cell) or says_scrapped(cell) or _names_a_standard(cell, heading):
        return False
    unknown = [part for word in unknown_words(cell) for part in re.findall(r"\d+|\D+", word)]
    is_class = all(re.fullmatch(r"\d\d?|\w", part) or _LISTED.fullmatch(part) for part in unknown)
    if _GRADE.search(heading) and (not is_class or has_fraction(cell) or re.search(r"\d\.\d", cell)):
        return False
    if _NOTHING.fullmatch(cell.lower()):
        return re.search("coat|beschicht|keyway|nut", heading) is not None
    numbered = {word.lower() for word in re.findall(r"([^\W\d]+)[ ./-]?\d", cell)}
    rest = [
        part
        for part in unknown
        if not (part.isdecimal() or _LISTED.fullmatch(part))
        and (len(part) > (LONGEST_CODE if part in numbered else 2) or _NO_NAME.fullmatch(part))
        and not (part == "no" and part in numbered)
    ]
    if not _OF_A_NAME.search(heading):
        return not rest and bool(words(cell))
    if _OTHER_FORM.search(cell):
        return False
    proper = {
        *_MAKERS,
        *(word for piece in cell.split() if piece[0].isupper() for word in words(re.sub(r"\d", " ", piece))),
    }
    return len(rest) <= LONGEST_NAME and all(part in proper and not _NO_NAME.fullmatch(part) for part in rest)


def _may_be_a_size(heading: str, cell: str) -> bool:
    """Whether a harmless word has its second meaning, as LOC has for the length of cut, or Flute for the flutes'."""
    text = " ".join(words(heading))
    if _OF_A_SIZE.search(text) or not re.search(r"\d", cell):
        return False
    if column_of(0, heading).unit in ("mm", "cm", "inch", "thou", "deg") or re.search(r"\b(dia|durchm|ø)", text):
        return True
    if not (measure := _MEASURE.fullmatch(cell)):
        return False
    return bool(measure[2]) or text == "loc" or not (measure[1].isdecimal() or _OF_A_DECIMAL.search(text))


def names_accuracy(text: str) -> bool:
    return _OF_ACCURACY.search(text.lower()) is not None


def _names_a_standard(text: str, heading: str = "") -> bool:
    """Other than the usual basic rack, or one of accuracy. A hall or a shelf may have a Roman number."""
    found = _STANDARD.finditer(_OF_ACCURACY.sub(" ", without_facts(text)))
    return any(match[1] or not heading or _GRADE.search(heading) for match in found)
