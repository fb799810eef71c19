"""Decoding the few words of a weather file that are for people, such as a station's name."""

import re

_ACCENT_RUN = re.compile(rb"[\x80-\xff]{3}|(?<![A-Za-z])[\x80-\xff]{2}(?![A-Za-z])|[\x81-\x98]")


def decode_name(raw: bytes) -> str:
    """Decode UTF-8, Western, Chinese or Japanese text. It is only shown, never written back.

    A name is too short for statistical detection. Western text has lone accented letters among
    plain ones, where East Asian text has runs of high bytes.
    """
    legacy = ("gb2312", "cp932", "gb18030") if _ACCENT_RUN.search(raw) else ("cp1252",)
    for encoding in ("utf-8", *legacy):
        try:
            return _printable(raw.decode(encoding))
        except UnicodeDecodeError:
            continue
    return _printable(raw.decode("latin-1"))


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text).strip()
