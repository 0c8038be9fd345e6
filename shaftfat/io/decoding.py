"""From bytes to text."""

import codecs

from shaftfat.errors import ShaftfatError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode_text(data: bytes, name: str, encoding: str | None = None) -> tuple[str, str]:
    """The text of a file and the encoding it was read in."""
    marked = next((codec for mark, codec in _MARKS if data.startswith(mark)), "utf-8")
    codec = encoding or marked
    try:
        return data.decode(codec).removeprefix("\ufeff"), codec
    except (UnicodeError, LookupError):
        raise ShaftfatError(f"{name}: not {codec} text. Save it as UTF-8.") from None
