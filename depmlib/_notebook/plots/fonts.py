"""Fonts for the letters that Matplotlib's own font lacks, such as those of a name in Japanese."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cache

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text


@cache
def _letters(family: str) -> frozenset[int]:
    try:
        path = font_manager.findfont(font_manager.FontProperties(family=[family]), fallback_to_default=False)
        return frozenset(font_manager.get_font(path).get_charmap())
    except (OSError, RuntimeError, ValueError):  # absent, or not a font that Matplotlib can draw
        return frozenset()


@cache
def _installed() -> list[str]:
    """Font families, the plainest first, with any that were installed after Matplotlib made its list."""
    manager = font_manager.fontManager
    for path in sorted(set(font_manager.findSystemFonts()) - {font.fname for font in manager.ttflist}):
        with suppress(OSError, RuntimeError, ValueError):
            manager.addfont(path)
    upright = {font.name for font in manager.ttflist if font.style == "normal" and font.weight == 400}
    # A font of last resort has a box for every letter.
    names = (name for name in upright if "lastresort" not in name.lower().replace(" ", ""))
    return sorted(
        names, key=lambda name: (not any(x in name for x in ("Sans", "Gothic")), "JP" not in name, name)
    )


def _lacking(letters: Iterable[str], families: Iterable[str]) -> set[str]:
    known = [_letters(family) for family in families]
    return {x for x in letters if x > "~" and x.isprintable() and not any(ord(x) in font for font in known)}


def find_fonts(figure: Figure) -> tuple[bool, set[str]]:
    """Add installed fonts to each text that needs them. Returns whether any did, and the letters left."""
    needed, left = False, set[str]()
    for text in figure.findobj(Text):
        families = list(text.get_fontfamily())
        if text.get_text().isascii() or not (lacking := _lacking(text.get_text(), families)):
            continue
        needed = True
        for family in _installed():
            if (rest := _lacking(lacking, [family])) != lacking:
                families, lacking = [*families, family], rest
            if not lacking:
                break
        text.set_fontfamily(families)
        left |= lacking
    return needed, left
