"""Reading a Coq file for commands that would let it prove too much.

Coq's list of assumptions is not enough. In 8.16 it misses a fixpoint that was defined without the
check of termination and then inlined through a functor, and so it passes a proof of 0 = 1.
"""

import re

# Each of these, as whole words, with what it does.
_FORBIDDEN = {
    r"Admitted|admit|give_up|Admit\s+Obligations": "leaves out a step",
    r"Axioms?|Parameters?|Conjectures?|Primitive(?!\s+Projections)|Declare\s+(?:Module|Instance)": (
        "assumes something"
    ),
    r"Unset\s+(?:\w+\s+)+Checking|bypass_check": "switches off one of Coq's checks",
    r"Definitional\s+UIP|Cumulative\s+StrictProp|Rewrite\s+Rules?|Register": "changes Coq's logic",
    r"Load|LoadPath|ML\s+(?:Module|Path)": "brings in code that is not scanned",
}
_MARK = re.compile(r'\(\*|\*\)|"')


def offence(text: str) -> str | None:
    """The first forbidden command in the text of a Coq file, with its line and what it does."""
    commands = code(text)
    found = [
        (match.start(), " ".join(match[0].split()), effect)
        for words, effect in _FORBIDDEN.items()
        if (match := re.search(rf"(?<![\w'])(?:{words})(?![\w'])", commands))
    ]
    if not found:
        return None
    start, command, effect = min(found)
    line = commands.count("\n", 0, start) + 1
    return f"`{command}` in line {line} {effect}"


def code(text: str) -> str:
    """The text with its comments and strings blanked out, and with its lines kept.

    As in Coq, comments nest, and a string hides the marks of a comment, even inside a comment.
    """
    pieces = []
    depth, in_string, position = 0, False, 0
    for mark in _MARK.finditer(text):
        was_hidden = depth > 0 or in_string
        if mark[0] == '"':
            in_string = not in_string
        elif in_string:
            continue
        elif mark[0] == "(*":
            depth += 1
        elif depth > 0:
            depth -= 1
        piece = text[position : mark.start()]
        pieces.append(_blank(piece) if was_hidden else piece)
        position = mark.end()
    # Coq rejects a comment or a string that never ends, so the rest can count as code.
    return " ".join([*pieces, text[position:]])


def _blank(text: str) -> str:
    return "\n" * text.count("\n")
