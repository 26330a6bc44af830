"""Text for LaTeX, in which nothing acts as a command."""

import unicodedata

_MATH_COMMANDS = {
    "α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "varepsilon", "θ": "theta",
    "κ": "kappa", "λ": "lambda", "μ": "mu", "ν": "nu", "ρ": "rho", "σ": "sigma", "τ": "tau",
    "φ": "varphi", "Δ": "Delta", "Θ": "Theta", "Σ": "Sigma", "Ω": "Omega", "ℓ": "ell",
    "≤": "le", "≥": "ge", "≠": "ne", "≈": "approx", "·": "cdot", "×": "times", "∈": "in",
    "∪": "cup", "∩": "cap", "→": "to", "∞": "infty", "√": "surd", "±": "pm",
    "⌈": "lceil", "⌉": "rceil", "⌊": "lfloor", "⌋": "rfloor",
}  # fmt: skip
_LATEX = {
    **{sign: f"$\\{command}$" for sign, command in _MATH_COMMANDS.items()},
    **{sign: f"\\{sign}" for sign in "&%$#_{}"},
    **{sign: f"${sign}$" for sign in "<>|"},
    "[": "{[}",  # this and the next would be read as part of the \\ that ends the row above
    "*": "{*}",
    "¹": "$^1$",
    "²": "$^2$",
    "³": "$^3$",
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "−": "$-$",
    "§": r"\S{}",
    "…": r"\ldots{}",
    "′": "$'$",
    "″": "$''$",
}
_ACCENTS = {
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0308": '"', "\u030a": "r",
    "\u030b": "H", "\u030c": "v", "\u0327": "c",
}  # fmt: skip
_LETTERS = {"ß": "ss", "æ": "ae", "Æ": "AE", "ø": "o", "Ø": "O", "ł": "l", "Ł": "L"}


def latex_text(text: str) -> str:
    """The text, with its special characters escaped. Other scripts stay as they are."""
    return "".join(_LATEX.get(sign, sign) for sign in text).replace("f\u0302", r"$\hat f$")


def compilable_text(text: str) -> str:
    """The same in ASCII, which pdflatex can set. A character that it lacks becomes U+…"""
    return "".join(map(_in_ascii, latex_text(unicodedata.normalize("NFC", text))))


def _in_ascii(sign: str) -> str:
    if sign.isascii():
        return sign
    if sign in _LETTERS:
        return f"\\{_LETTERS[sign]}{{}}"
    parts = unicodedata.normalize("NFD", sign)
    letter, accent = parts[0], parts[1:]
    if letter.isascii() and letter.isalpha() and accent in _ACCENTS:
        return f"\\{_ACCENTS[accent]}{{{letter}}}"
    return f"U+{ord(sign):04X}"
