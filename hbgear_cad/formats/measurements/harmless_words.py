"""The words that are known to be harmless beside measurements. None denies, rejects, corrects or leaves out."""

from __future__ import annotations

import re
from functools import lru_cache

from hbgear_cad.formats.measurements.vocabulary import ROLE_WORDS
from hbgear_cad.formats.tables.cells import ANGLE_WORDS, LENGTH_WORDS

PERSON = (
    r"operator|inspector|author|user|signature|signed|(?:checked|measured|inspected|approved|created)(?: on)? +by|"
    r"prüfer(?:in)?|pruefer|bediener|bearbeiter|unterschrift|(?:geprüft|gemessen|erstellt) von"
)
"""Labels of a name, which needs no colon."""
NAMED = (
    r"partnb|pinion|wheel|ritzel|model|modell|"
    r"part|gear|workpiece|item|serial|s/?n|ser|drawing|dwg|(?:work |purchase )?order|po|job|lot|batch|heat|project|"
    r"customer|company|supplier|department|machine|cmm|device|instrument|software|program|programme|routine|plan|file|"
    r"design|material|report|version|rev|revision|fixture|probe|stylus|name|id|designation|"
    r"(?:teile?|bauteil|werkstück|serien|zeichnungs?|auftrags?|chargen?|artikel|sach|prüf|mess|protokoll|bericht)"
    r"-?(?:nummer|nr|name|plan|programm)?|zahnrad|kunde|firma|lieferant|abteilung|(?:mess)?maschine|kmg|(?:mess)?gerät|"
    r"programm|datei|werkstoff|projekt|taster|benennung|bezeichnung"
)
"""Labels of a name after a colon, or of a number or code."""
NUMBERED = r"tooth|zahn|point|punkt|pt|run|lauf|messung|measurement|position|station|nest|sheet|table|tabelle|rad"
SIZE = (
    r"\w*radius|diameter|dia|\w*durchmesser|(?:mess|teil)kreis|"
    r"width|\w*breite|height|\w*höhe|\w*module?|bore|bohrung|ball|mn|[mrz](?= ?=)"
)
FIGURE = (
    r"temp|\w*temperature?|humidity|\w*feuchte|\w*feuchtigkeit|(?:helix|pressure) angle|(?:schrägungs|eingriffs)winkel|"
    r"teeth|zähnezahl|zähne|version|stats count|quality|qualität|class|klasse|shift|schicht|[αβk](?= ?=)"
)
"""Labels of one number that is too large for a reading."""
LIMIT = r"\w*toleran(?:ce|z)|[uo]?tol|limits?|[ul]sl|\w*grenze|grenzwert|profile shift|profilverschiebung"
COUNT = (
    r"(?<!stats )count|anzahl|(?:number|no\.?) of (?:points|readings)|"
    r"(?:points|punkte)(?= ?:)|(?:anzahl|total) (?:punkte|points)|n(?= ?=)"
)

READING = re.compile(
    r"(?i)min|max|mean|mittel|average|avg|median|largest|smallest|worst|range|spannweite|sigma|std|standard|dev|abw|"
    r"diff|error|fehler|apex|offset|versatz|symmetr|angle|winkel|xi|ξ|nominal|soll|uncertainty|unsicherheit|accuracy|"
    r"genauigkeit|resolution|auflösung|tooth|zahn|(?<![^\W_])t\b"
)
"""Words whose number can be weighed as a reading."""
TROUBLE = re.compile(
    r"no[kt]|nio|ng|bad|err|old|alt|out|oot|off|fail\w*|invalid|void|wrong|reject\w*|scrap\w*|rework\w*|miss(ed|ing)?|"
    r"skip\w*|abort\w*|broken|damaged?|chipped|dirty?|burr|suspect|outlier|fit|fitted|bestfit|shifted|corrected|"
    r"un[^\W\d]{3,}ed|master|dummy|offline|simulator|simulation|virtual|virtuell|demo|nicht|keine?|ungueltig|ausschuss|nacharbeit|fehlt|falsch|defekt|gesperrt|abbruch|ausreisser"
)
"""A name or a code may have any word but these."""

_WORDS = re.compile(
    r"a|an|the|of|and|for|in|on|at|by|with|to|is|are|was|were|all|each|per|from|this|as|up|"
    r"der|die|das|des|dem|den|ein|eine|und|fuer|im|am|bei|mit|von|vom|zu|ist|sind|alle|je|nach|"
    r"ok|okay|io|pass|passed|good|fine|valid|within|inside|accepted|approved|checked|signed|done|completed?|end|next|"
    r"exported|exportiert|continued|gut|ordnung|bestanden|gueltig|innerhalb|geprueft|freigegeben|ende|fortsetzung|"
    r"left|right|upper|lower|top|bottom|lh|rh|lf|rf|li|re|links|linke|rechts|rechte|oben|unten|oberer?|unterer?|"
    r"mean|average|avg|median|minimum|maximum|largest|smallest|worst|range|sum|totals?|std|stdev|stddev|standard|sigma|"
    r"mittel|mittelwert|summe|gesamt|spannweite|standardabw|standardabweichung|groesste|kleinste|"
    r"xi|ξ|phi|φ|theta|θ|d[xyzn]|[xyz]m|xyz|ijk|xyzijk|[xyz](value|wert)|idsymbol|featureid|ax|pt|pnt|nr|num|idx|sn|qa|qc|qs|cnc|°|decimal|dezimal|"
    r"anticlockwise|simulated|made|published|reference|final|cartesian|polar|normal|vector|direction|"
    r"zeiss|calypso|hexagon|leitz|wenzel|mitutoyo|klingelnberg|gleason|renishaw|quindos|polyworks|dmis"
)
_NOUNS = re.compile(
    r"(gear|herringbone|double|helical|helix|helices|pinion|wheel|tooth|teeth|flank|side|hand|apex|symmetry|offset|"
    r"angle|angular|difference|deviation|point|coordinate|coord|axis|radius|diameter|pitch|height|width|length|unit|"
    r"value|reading|result|data|measurement|measuring|inspection|report|record|protocol|certificate|export|list|table|"
    r"sheet|page|part|serial|number|index|name|label|id|feature|element|characteristic|type|kind|row|run|nest|position|"
    r"date|time|timestamp|format|operator|inspector|signature|machine|cmm|probe|probing|stylus|ball|temperature|temp|"
    r"humidity|uncertainty|tolerance|limit|status|remark|note|comment|info|header|summary|drawing|order|customer|lot|"
    r"batch|material|program|software|version|rev|revision|ser|quality|room|lab|scan|hit|accuracy|resolution|ambient|ruby|"
    r"comparison|model|groove|bore|face|plane|circle|surface|centre|center|check|control|test|"
    r"mid|middle|midplane|pln|wall|gap|recess|inner|loc|dimension|sample|workpiece)s?|"
    r"((zahn|rad|pfeil|doppel|schraeg|schraegung|verzahnung|ritzel|flanke|seite|spitze|symmetrie|versatz|winkel|polar|"
    r"differenz|abweichung|punkt|koordinate|achse|radius|durchmesser|hoehe|breite|laenge|einheit|wert|ergebnis|ergebniss|"
    r"daten|mess|messung|pruef|pruefung|pruefer|bericht|protokoll|liste|tabelle|blatt|teil|serie|nummer|merkmal|typ|art|"
    r"zeile|lauf|datum|zeit|uhr|maschine|taster|tast|kugel|mittelpunkt|temperatur|toleranz|bemerkung|kommentar|hinweis|"
    r"angabe|kopf|zeichnung|auftrag|kunde|charge|unterschrift|bewertung|raum|mass|ist|soll|nr|"
    r"unsicherheit|genauigkeit|aufloesung|umgebung|rubin|vergleich|nut|bohrung|mitte|mittel|ebene|wand|einstich|werkstueck)"
    r"(e|en|n|s)?){1,4}"
)


@lru_cache(maxsize=4096)
def is_known(word: str) -> bool:
    """For one of `words`. A German compound is known if its parts are."""
    if _WORDS.fullmatch(word) or word in LENGTH_WORDS or word in ANGLE_WORDS:
        return True
    return (word in ROLE_WORDS and word not in ("exceed", "outtol")) or _NOUNS.fullmatch(word) is not None
