"""Labels that a table cannot hold as they are: formulas, control characters, outer spaces.

Such a table says so in its header. There a leading apostrophe is no part of a label, as in a
spreadsheet, and ``\\u{1b}`` is the character of that hexadecimal code.
"""

import re

MARK = " (escaped)"

_FORMULA = re.compile(r"[=@]|[-+](?![\d.]+$)")
# A spreadsheet that expects another separator splits there, and may ignore quotation marks.
_INNER_FORMULA = re.compile(r"""[,;|](?=[ "]*+(?:[=@]|[-+](?![\d.]+(?:$|[,;|)\]]))))""")
_CODE = re.compile(r"\\u\{([0-9a-f]{1,5}|10[0-9a-f]{4})\}")


def is_formula(text: str) -> bool:
    """Whether a spreadsheet would run a cell that starts like this."""
    return bool(_FORMULA.match(text))


def needs_escape(label: str) -> bool:
    """Whether a reader would change the label, or a spreadsheet would run it."""
    padded = label != label.strip()
    hidden_formula = _INNER_FORMULA.search(label) is not None
    return not label or padded or not label.isprintable() or is_formula(label) or hidden_formula


def escape(label: str) -> str:
    """The label as printable text that is not a formula."""
    text = "".join(c if c.isprintable() and c != "\\" else f"\\u{{{ord(c):x}}}" for c in label)
    text = _INNER_FORMULA.sub(lambda mark: f"\\u{{{ord(mark[0]):x}}}", text)
    if text.endswith(" "):
        text = text[:-1] + r"\u{20}"
    return "'" + text if needs_escape(text) or text.startswith("'") or text.endswith(MARK) else text


def unescape(text: str) -> str:
    """The inverse of ``escape``."""
    return _CODE.sub(lambda code: chr(int(code[1], 16)), text.removeprefix("'"))
