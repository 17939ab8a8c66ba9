"""Variable names → LaTeX symbols."""

import re
import unicodedata
from functools import lru_cache

from calcdocs.notation.literals import text_latex

_NAMES = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi"
_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
_GREEK = {name: rf"\{name}" for name in f"{_NAMES} omega {_CAPITALS}".split()}
_GREEK |= {"epsilon": r"\varepsilon", "lamda": r"\lambda", "lam": r"\lambda", "varphi": r"\varphi"}
_GREEK |= {"lamb": r"\lambda", "Lamb": r"\Lambda"}  # as handcalcs spells them
_GREEK |= {name: rf"\{name}" for name in ("varepsilon", "vartheta", "varpi", "varrho", "varsigma")}
_ACCENTS = {"bar": r"\bar", "dot": r"\dot", "hat": r"\hat"}


@lru_cache(maxsize=4096)
def symbol_latex(name: str) -> str:
    """`sigma_a` → σ with subscript a, `h_f_AB` → h with subscript f,AB, `E_prime` → E′, `DeltaH` → ΔH."""
    head, *rest = [part for part in name.split("_") if part] or ["_"]
    operator = ""
    if rest and head in ("Delta", "Δ", "Sigma", "Σ") and len(rest[0]) == 1 and rest[0].isupper():
        head += rest.pop(0)
    if (found := re.fullmatch(r"(Delta|Δ|Sigma|Σ)(.+)", head)) and _is_letter(found[2].rstrip("0123456789")):
        operator, head = _letter(found[1]) + " ", found[2]
    if (found := re.fullmatch(r"(\D+)([0-9]+)", head)) and _is_letter(found[1]):
        head, rest = found[1], [found[2], *rest]
    elif (found := re.fullmatch(r"([α-ω])([A-Za-z][A-Za-z0-9]*)", head)) and not operator:
        head, rest = found[1], [found[2], *rest]  # γc and σca
    base = _word(head, italic_pair=True)
    for accent in (part for part in rest if part in _ACCENTS):
        base = f"{_ACCENTS[accent]}{{{base}}}"
    if "squared" in rest:
        # The brackets keep a name such as GD² apart from a power that is to be calculated.
        base, operator = f"({operator}{base}^{{2}})", ""
    subscripts = [_word(part) for part in rest if part not in ("prime", "squared", *_ACCENTS)]
    primes = "'" * rest.count("prime")
    return operator + base + primes + (f"_{{{','.join(subscripts)}}}" if subscripts else "")


def with_index(symbol: str, index: str) -> str:
    """The symbol with one more subscript, on the same level as any it has."""
    added = _word(index)
    if re.search(r"(?<!\\)_\{", symbol) and symbol.endswith("}"):
        return f"{symbol[:-1]},{added}}}"
    return f"{symbol}_{{{added}}}"


def _is_letter(word: str) -> bool:
    return _letter(word) != ""


def _letter(word: str) -> str:
    if word in _GREEK:
        return _GREEK[word]
    if len(word) != 1:
        return ""
    if word.isascii():
        return word if word.isalpha() else ""
    found = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(word, ""))
    return _GREEK.get(found[2].lower() if found[1] == "SMALL" else found[2].title(), "") if found else ""


def _word(word: str, italic_pair: bool = False) -> str:
    if letter := _letter(word):
        return letter
    if not (word.isascii() and word.isalnum()):
        letters = [_letter(character) for character in word]
        return " ".join(letters) if len(word) == 2 and all(letters) else text_latex(word)
    if word.isdigit():
        return word
    # Fs and Re are symbols; anything longer is a word.
    return rf"\mathit{{{word}}}" if italic_pair and len(word) == 2 else rf"\mathrm{{{word}}}"
