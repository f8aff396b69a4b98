"""The words that head the columns of a list of tools, in English and German, and the quantities that they name."""

from __future__ import annotations

import re

from hbgear_cad.formats.tables.cells import LENGTH_WORDS, unbracketed, words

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
HOB_COLUMNS = (*_HEADINGS, "ignore")
SIZES = ("module", "diametral_pitch", "transverse_module", "transverse_diametral_pitch")
MODULES = ("module", "transverse_module")
PITCHES = ("diametral_pitch", "transverse_diametral_pitch")
LENGTHS = ("diameter", "worn_diameter", "length", "overhang", "protuberance")
SHAPER_ONLY = ("teeth", "profile_shift", "worn_profile_shift", "sharpening", "rake_angle")
ANGLES = tuple(key for key in _HEADINGS if key.endswith("_angle"))
_KEYS = {word.replace(" ", ""): key for key, text in _HEADINGS.items() for word in text.split("|")}
_SHORT = {"dia": "diameter", "diam": "diameter", "ø": "diameter", "durchm": "durchmesser", "press": "pressure"}
_SHORT |= {"pres": "pressure", "ang": "angle", "norm": "normal", "trans": "transverse", "transv": "transverse"}
_SHORT |= dict.fromkeys(("number", "nr", "num", "nummer"), "no") | {"of": "", "der": "", "lg": "length"}
_HARMLESS = re.compile(
    r"location|loc|bin|shelf|cabinet|drawer|storage|lager(ort|platz|fach)?|standort|ort|fach|regal|schrank|"
    r"maker?|manufacturer|mfr|mfg|brand|supplier|vendor|hersteller|lieferant|fabrikat|owner|author|bearbeiter|"
    r"price|cost|preis|kosten|material|substrate|werkstoff|schneidstoff|coating|coated|beschichtung|hardness|hrc|haerte|"
    r"bore|hole|arbor|keyway|hub|bohrung(sdurchmesser)?|bund|class|quality|grade|accuracy|(guete)?klasse|qualitaet|"
    r"gash(es)?|flutes?|(span)?nuten(zahl)?|spannutenzahl|stollen(zahl)?|weight|gewicht|machine|maschine|drawing|"
    r"zeichnung(sno|snr)?|order|serial|date|datum|stand|updated|printed|year|(bau)?jahr|purchased?|bought|kaufdatum|"
    r"regrinds|nachschliffe|page|seite|plant|werk|lort|sloc"
)
OVERALL = ("oal", "overalllength", "totallength", "gesamtlaenge")
"""It stands for the length, unless another column gives that of the teeth."""
_FILLERS = {"", "no", "diameter", "durchmesser", "size", "angle", "tool", "hob", "count", "anzahl", "last", "unit"}
_FILLERS |= {"eur", "usd", "kg", "din", "agma", "iso", *LENGTH_WORDS}


def headings_of(key: str) -> list[str]:
    return _HEADINGS[key].split("|")


def is_harmless_heading(heading: str) -> bool:
    named = [word for word in spelt_out(unbracketed(heading)) if word not in _FILLERS]
    is_listed = bool(named) and all(map(_HARMLESS.fullmatch, named))
    return is_listed or "".join(named) in OVERALL or symbol_of(heading) == "d"


def spelt_out(text: str) -> list[str]:
    return [_SHORT.get(word, word) for word in words(text.replace("#", " no "))]


def run_together(heading: str) -> str:
    return re.sub(r"(nr|nummer)$", "no", "".join(spelt_out(heading)))


def key_of(text: str) -> str | None:
    name = run_together(text)
    return _KEYS.get(name) or _KEYS.get(name.removeprefix("hob"))


def symbol_of(heading: str) -> str:
    """A heading with no unit and no sign for a diameter. Its case tells the outside, D, from the bore, d."""
    return re.sub(r"^[Øø⌀] ?|[ _,/]+(in )?(mm|in|inch)$", "", unbracketed(heading))


def names_either_pitch(heading: str) -> bool:
    return run_together(heading) in _MODULE_OR_PITCH.replace(" ", "").split("|")


def key_beside_symbol(heading: str) -> str | None:
    """The quantity of a heading such as "Modul mn", both of whose words name it."""
    parts = words(unbracketed(heading))
    keys = {_KEYS.get(run_together(part)) for part in parts}
    return keys.pop() if len(parts) == 2 and len(keys) == 1 else None
