"""Keeps a user's label plain text in every language that it is written into.

With `math`, what stands between dollar signs is mathematics, and \\$ is a dollar sign.
"""

from __future__ import annotations

import re
import textwrap
import unicodedata
import warnings
from itertools import accumulate

from matplotlib.mathtext import MathTextParser

from .errors import InputError

GREEK = {
    letter: "\\" + (name.title() if letter.isupper() else name.lower())
    for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
    for name in [unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA")]
}
_COMMANDS = """
    ϕ phi  ϵ epsilon  ϑ vartheta  ϱ varrho  ϖ varpi  ς varsigma  µ mu  ∆ Delta  ℓ ell  ℜ Re  ℑ Im
    √ surd  ∞ infty  ∂ partial  ∇ nabla  ∑ sum  ∏ prod  ∫ int  ∠ angle  ∅ emptyset  ∀ forall
    ± pm  ∓ mp  × times  ÷ div  · cdot  ⋅ cdot  ∗ ast  ∘ circ  ⊗ otimes  ⊕ oplus  ⊙ odot  † dagger
    ≤ le  ≥ ge  ≠ ne  ≈ approx  ≃ simeq  ≅ cong  ≡ equiv  ∼ sim  ∝ propto  ≪ ll  ≫ gg  ⊥ perp
    ∈ in  ∉ notin  ⊂ subset  ⊆ subseteq  ∩ cap  ∪ cup  ‖ Vert  ∥ parallel  ⟨ langle  ⟩ rangle
    → rightarrow  ← leftarrow  ↔ leftrightarrow  ⇒ Rightarrow  ↑ uparrow  ↓ downarrow
    ⌊ lfloor  ⌋ rfloor  ⌈ lceil  ⌉ rceil
"""
# What pdfLaTeX has in mathematics, without any package.
_SYMBOLS = {
    **GREEK,
    **{symbol: "\\" + name for symbol, name in re.findall(r"(\S) (\w+)", _COMMANDS)},
    **{letter: rf"\mathbf{{{unicodedata.normalize('NFKC', letter)}}}" for letter in "ℂℕℚℝℤ"},
    "\N{MINUS SIGN}": "-",
    "\N{PRIME}": "{}'",
    "\N{DEGREE SIGN}": r"{}^\circ",
}
_ESCAPES = {
    **{character: "\\" + character for character in "#$%&_{}"},
    # At the start of a table row, \\ would take these as its own arguments.
    **{character: "{" + character + "}" for character in "[]*"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": "{}`",
}
# What pdfLaTeX's default fonts have in text: most accented Latin letters, and some punctuation.
_PRINTABLE = re.compile(r"(?![ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų])[ -~À-ž–—‘’“”…•§©®™£€¼½¾¡¿]")
_SCRIPTS = {"<sub>": "_", "<super>": "^"}


def one_line(text: str) -> str:
    """Turn line breaks and other control characters into spaces."""
    return "".join(" " if unicodedata.category(c) in ("Cc", "Zl", "Zp") else c for c in text)


def for_latex(text: str, math: bool = False) -> str:
    """Warns of a character that pdfLaTeX cannot print, and leaves it as it is."""
    pieces = _pieces(unicodedata.normalize("NFC", text), math)
    return "".join(
        f"${_latex_formula(piece)}$" if index % 2 else _latex_words(piece)
        for index, piece in enumerate(pieces)
    )


def for_matplotlib(text: str, math: bool = False, width: int | None = None) -> str:
    """Lines are broken at `width` characters, but not within a formula."""
    pieces = _pieces(text, math)
    formulas = iter(map(_matplotlib_formula, pieces[1::2]))
    # A formula stands in as control characters, of which the text has none left.
    stand_ins = ("\1" + "\2" * min(len(formula) // 2, 8) for formula in pieces[1::2])
    words = pieces[0] + "".join(map(str.__add__, stand_ins, pieces[2::2]))
    if width is not None and len(words) > width:
        words = textwrap.fill(words, width, break_on_hyphens=False)
    words = words.replace("$", r"\$").replace("\2", "")
    if len(pieces) > 1:
        # A line with a formula is set in one font, which has no subscripts of its own.
        words = "".join(f"${_script(c)}$" if _script(c) else c for c in words)
    return re.sub("\1", lambda _: next(formulas), words)


def for_csv(text: str) -> str:
    """A field that a spreadsheet neither splits, whatever its separator, nor runs as a formula."""
    field = "'" + text if text.startswith(("=", "+", "-", "@", "\t", "\r")) else text
    is_plain = field.isprintable() and not re.search('[,;"]', field)
    return field if is_plain else '"' + field.replace('"', '""') + '"'


def _pieces(text: str, math: bool) -> list[str]:
    """Words and formulas in turn, from words to words."""
    if not math:
        return [one_line(text)]
    pieces = re.split(r"(?<!\\)\$", one_line(text))
    if len(pieces) % 2 == 0 or not all(formula.strip() for formula in pieces[1::2]):
        raise InputError(f'"{text}": a formula stands between two $; write \\$ for a dollar sign')
    pieces[::2] = [words.replace(r"\$", "$") for words in pieces[::2]]
    return pieces


def _matplotlib_formula(formula: str) -> str:
    # These are LaTeX's other names for what Matplotlib has.
    known = re.sub(r"\\([lg]e)\b", r"\\\1q", re.sub(r"(?<!\\)%", r"\\%", formula))
    known = re.sub(r"\\text(?:rm)?\{(.*?)\}", _upright, known)
    known = "".join(_script(character) or character for character in known)
    try:
        MathTextParser("path").parse(f"${known}$")
    except ValueError as error:
        cause = str(error).strip().splitlines()[-1]
        raise InputError(
            f"Matplotlib cannot typeset ${formula}$ ({cause}); in a .tex figure LaTeX does that"
        ) from error
    return f"${known}$"


def _upright(words: re.Match[str]) -> str:
    return r"\mathrm{" + words[1].replace(" ", r"\ ") + "}"


def _script(character: str) -> str:
    """A subscript or a superscript as mathematics; empty for other characters."""
    place = _SCRIPTS.get(unicodedata.decomposition(character).partition(" ")[0])
    plain = unicodedata.normalize("NFKC", character)
    return f"{{}}{place}{{{_SYMBOLS.get(plain, plain)}}}" if place else ""


def _latex_words(words: str) -> str:
    escaped = "".join(_latex_character(c) or _ESCAPES.get(c, c) for c in words)
    return re.sub("-(?=-)", "-{}", escaped)


def _latex_formula(formula: str) -> str:
    braces = re.findall("[{}]", re.sub(r"\\.", "", formula))
    depths = [0, *accumulate(1 if brace == "{" else -1 for brace in braces)]
    if min(depths) < 0 or depths[-1] > 0:
        raise InputError(f"the braces of ${formula}$ do not match")
    escaped = re.sub(r"(?<!\\)[%#&]", r"\\\g<0>", formula)
    return "".join(_latex_character(c) or (c if c.isascii() else rf"\mbox{{{c}}}") for c in escaped)


def _latex_character(character: str) -> str:
    """What stands for it in text and in mathematics alike; empty if it needs nothing."""
    if _PRINTABLE.match(character) and character not in _SYMBOLS:
        return ""
    if unicodedata.category(character) == "Zs":
        return "~"
    symbol = _SYMBOLS.get(character) or _script(character) or character
    if symbol.isascii():
        return rf"\ensuremath{{{symbol}}}"
    warnings.warn(
        f'pdfLaTeX cannot print "{character}" (U+{ord(character):04X}) without a package for it; '
        "give another --name, or compile with LuaLaTeX and a font that has it",
        stacklevel=1,
    )
    return ""
