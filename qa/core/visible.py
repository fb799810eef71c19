"""Text from files and their names, made safe for a terminal or a log."""

_CONTROLS = {code: 0x2400 + code for code in range(0x20)} | {0x7F: 0x2421}  # to their symbols
# Further controls, line separators, and the marks that turn the direction of text.
_OTHERS = (*range(0x80, 0xA0), 0x2028, 0x2029, *range(0x202A, 0x202F), *range(0x2066, 0x206A))
_REPLACEMENTS = _CONTROLS | dict.fromkeys(_OTHERS, 0xFFFD)


def visible(text: str) -> str:
    """Replace each control character with one symbol, such as ␛. The length stays the same."""
    return text if text.isprintable() else text.translate(_REPLACEMENTS)
