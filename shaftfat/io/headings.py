"""What a column's header says: the quantity, its unit and its scale."""

import re
from dataclasses import dataclass
from functools import lru_cache

from shaftfat.io.numerals import tidy

_PSI, _KGF = 0.006894757293168361, 9.80665
_SQUARE = r" ?\^?2"
_STRESS_UNITS = (
    (rf"(?:kgf?|kp|кгс?) ?[/_] ?(?:mm|мм){_SQUARE}", "kgf/mm²", _KGF),
    (rf"(?:kgf?|kp|кгс?) ?[/_] ?(?:cm|см){_SQUARE}", "kgf/cm²", _KGF / 100),
    (rf"dan ?[/_] ?mm{_SQUARE}|hbar", "daN/mm²", 10.0),
    (rf"(?:kn|кн) ?[/_] ?(?:cm|см){_SQUARE}", "kN/cm²", 10.0),
    (rf"gpa|гпа|kn ?[/_] ?mm{_SQUARE}", "GPa", 1e3),
    (rf"[mм][pп][aа]|[nн] ?[/_]? ?(?:mm|мм){_SQUARE}|megapascals?", "MPa", 1.0),
    (rf"n[ ·*]?mm\^?-2|(?:mn|мн)/[mм]{_SQUARE}", "MPa", 1.0),
    (rf"kpa|кпа|kn/m{_SQUARE}", "kPa", 1e-3),
    (rf"pa|па|[nн]/[mм]{_SQUARE}", "Pa", 1e-6),
    (rf"ksi|kpsi|kips?/in{_SQUARE}", "kpsi", 1e3 * _PSI),
    (rf"psi|lbf?/in{_SQUARE}|lbs?/sq\.? ?in", "psi", _PSI),
    (rf"tsi|tons?f?/in{_SQUARE}", "tonf/in²", 2240 * _PSI),
)  # fmt: skip
_START, _END = r"(?<![^\W\d_])", r"(?![^\W_])"
_CYCLES = r"(?:cycles?|cyc|zyklen|lastwechsel|lw|цикл\w*)"
_SCALE_WORDS = (
    (r"(?:hundreds? of thousands|hundred thousands?)", 1e5),
    (r"hundreds", 1e2),
    (r"billions?|mrd|млрд", 1e9),
    (r"thousands?|tausend|tsd|тыс\w*|kc|(?<=[(\[])k|'?000s", 1e3),
    (rf"(?:k|kilo|кило)[ _-]?(?={_CYCLES})", 1e3),
    (r"millions?|millionen|mio|mln|млн|миллион\w*", 1e6),
    (rf"(?:m|mega)[ _-]?(?={_CYCLES})", 1e6),
)  # fmt: skip
_POWER = re.compile(
    r"(?:[×xх*·∙⋅] ?|(?<![\d.,])|(?<=\D[.,]))"
    r"(?:(?:10 ?(?:\^|\*\*) ?|1e)\(?([+-]?\d\d?)|1((?:[ ,.]?000)+)s?)(?![\d.,]\d|\d)"
)
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_OTHER_UNITS = {
    "force": r"k?n|lbf?|kips?|kgf?|к?н|кгс?|k?n[ ·*.-]?m{1,2}|к?н[ ·*.]?м|lbf?[ ·*.-]?(?:in|ft)",
    "time": r"s|sec|seconds|h|hrs?|hours|(?<!stress .)min|minutes|std|stunden|ч|час\w*|мин|с",
    "other": r"-*|1|%|mm|мм|cm|см|m|in|inch|inches|ft|ms|µm|μm|mm\^?2|mm/mm|hz|гц|rpm|°c|deg",
}
_GREEK = {"σ": " sigma ", "ϭ": " sigma ", "τ": " tau ", "δ": " delta ", "∆": " delta "}
_SPELLING = str.maketrans(_GREEK | {"ä": "ae", "ö": "oe", "ü": "ue", "ё": "е"})


@dataclass(frozen=True)
class Heading:
    """`name` is the header in lower-case words without unit and scale; `lead` also leaves out
    what stands in brackets. `mpa` is the stress unit in MPa, and `foreign` the kind of any other.
    """

    name: str
    lead: str
    unit: str = ""
    mpa: float | None = None
    scale: float = 1.0
    logarithm: str = ""
    foreign: str = ""
    aside: str = ""

    @property
    def is_unit(self) -> bool:
        return not self.name or bool(re.fullmatch(_CYCLES, self.name) and not self.lead)


def words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", tidy(text).casefold().translate(_SPELLING)))


def key(text: str) -> str:
    """A name without case, spaces or punctuation."""
    return words(text).replace(" ", "")


def stress_unit_in(text: str) -> tuple[str, str, float] | None:
    """The text without its stress unit, the unit's name, and its size in MPa."""
    for pattern, name, mpa in _STRESS_UNITS:
        rest, found = re.subn(f"{_START}(?:in |в )?(?:{pattern}){_END}", " ", text)
        if found:
            return rest, name, mpa
    return None


def scale_in(text: str) -> tuple[str, float]:
    """The text without its scale, such as 10^6 or thousands, and that scale."""
    if re.search(r"[<>=≥]|run.?out|limit|stop|durchl|grenz|баз[аеы]|\b(?:at|max|bei|bis)\b", text):
        return text, 1.0
    for pattern, scale in _SCALE_WORDS:
        whole = rf"{_START}(?:in |в )?(?:{pattern})(?:{_END}|(?={_CYCLES}))(?: of\b)?"
        if match := re.search(whole, text):
            return text.replace(match[0], " cycles " if match[0] == "kc" else " ", 1), scale
    if match := re.fullmatch(
        rf"({_CYCLES}|nf?|life)(?:[ _,/]+|[ _]*[(\[])(k|m|e\+?\d)[)\]]?", text
    ):
        return match[1], {"k": 1e3, "m": 1e6}.get(match[2]) or float(f"1{match[2]}")
    if match := _POWER.search(text):
        power = int(match[1]) if match[1] else match[2].count("0")
        return f"{text[: match.start()].removesuffix('in ')} {text[match.end() :]}", 10.0**power
    return text, 1.0


@lru_cache(maxsize=4096)
def heading(header: str) -> Heading:
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|MPa)", " ", tidy(header[:200]))
    text = re.sub(r" #\d+$", "", " ".join(text.casefold().split()))
    text = re.sub(r"(stress|amplitude|range|sigma)(?=[kmg]?(?:pa|psi|si)\b)", r"\1 ", text)
    text, unit, mpa = stress_unit_in(text) or (text, "", None)
    logarithm = ""
    if match := re.match(r"(log_?10|lg|ln|log)(?:[ _(]+|(?=[nsσ]\w?\b))(.+)", text):
        logarithm, text = match[1], match[2].replace(")", " ", match[0].count("(") > 0)
    text, scale = scale_in(text)
    foreign = ""
    for kind, pattern in _OTHER_UNITS.items():
        rest = re.sub(
            rf"[(\[] ?(?:{pattern}) ?[)\]]|(?:,|/| in ) ?(?:{pattern}) ?$|^(?:{pattern})$(?<!^\w)"
            rf"|[ _](?=\w\w)(?!min$)(?:{pattern})$",
            " ",
            text,
        )
        if rest != text:
            text, foreign = rest, foreign or kind
    aside = " ".join(part.strip() for part in _BRACKETS.findall(text)).strip()
    lead = words(_BRACKETS.sub(" ", text))
    return Heading(words(text), lead, unit, mpa, scale, logarithm, foreign, aside)
