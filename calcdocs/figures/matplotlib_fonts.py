"""Gives matplotlib the report's font, so that Japanese is measured as it will be printed."""

import io
import re
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from importlib.machinery import ModuleSpec, PathFinder
from typing import Any

from calcdocs.errors import CalcError
from calcdocs.figures.lettering import FONT, FONT_FILE, missing_character
from calcdocs.messages import tr
from calcdocs.shipped import font_folder


@contextmanager
def report_fonts() -> Iterator[None]:
    """For the time that scripts run. It costs nothing unless one of them imports matplotlib."""
    with ExitStack() as stack:

        def apply() -> None:
            import matplotlib

            stack.enter_context(matplotlib.rc_context(font_settings()))  # type: ignore[arg-type]
            stack.callback(_close_new_figures, _open_figures())
            if "matplotlib.pyplot" not in sys.modules:
                matplotlib.use("agg")  # plt.show() must not stop a build with a window

        if "matplotlib" in sys.modules:
            apply()
        else:
            finder: Any = _AfterImport(apply)
            sys.meta_path.insert(0, finder)
            stack.callback(sys.meta_path.remove, finder)
        yield


def font_settings() -> dict[str, Any]:
    from matplotlib.font_manager import FontEntry, fontManager

    path = str(font_folder() / FONT_FILE)
    if not any(font.fname == path for font in fontManager.ttflist):
        # The one face stands for bold too, or matplotlib would log a complaint at each bold title.
        fontManager.ttflist += [
            FontEntry(fname=path, name=FONT, weight=weight, size="scalable") for weight in (400, 700)
        ]
    return {"font.family": [FONT]}


def users_svg(figure: Any) -> bytes:
    """A figure that a script drew itself, in the report's font whatever font it asked for."""
    import matplotlib
    from matplotlib.cbook import is_math_text
    from matplotlib.patheffects import Normal
    from matplotlib.text import Text

    with matplotlib.rc_context(font_settings()), _drawing():  # type: ignore[arg-type]
        for text in figure.findobj(Text):
            text.set_fontfamily(FONT)
        figure.draw_without_rendering()  # makes the tick labels
        for text in figure.findobj(Text):
            if is_math_text(text.get_text()) and not text.get_path_effects():
                text.set_path_effects([Normal()])  # as outlines: the report does not have the maths fonts
        return save_svg(figure, bbox_inches="tight", pad_inches=0.04, dpi=300)


def save_svg(figure: Any, **options: Any) -> bytes:
    """The same bytes for the same figure, with its words as text."""
    import matplotlib

    output = io.BytesIO()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "calcdocs", "svg.image_inline": True}):
        figure.savefig(output, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")), **options)
    # A browser that lacks the font would otherwise fall back to a serif.
    svg = output.getvalue().replace(f"font-family: '{FONT}'".encode(), f"font-family: '{FONT}', sans-serif".encode())
    return svg[svg.index(b"<svg") :].replace(b"\r\n", b"\n")


@contextmanager
def _drawing() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.filterwarnings("error", r"Glyph \d+ .*missing")
        try:
            yield
        except (UserWarning, ValueError, RuntimeError) as error:
            if glyph := re.match(r"Glyph (\d+)", str(error)):
                raise missing_character(chr(int(glyph[1]))) from None
            raise CalcError(
                tr("matplotlib cannot draw the figure: {error}", error=error), tr("Check its labels and data.")
            ) from None


def _open_figures() -> set[int]:
    pyplot = sys.modules.get("matplotlib.pyplot")
    return set(pyplot.get_fignums()) if pyplot else set()


def _close_new_figures(before: set[int]) -> None:
    """Otherwise the next build's `plt.plot` would draw on this build's figure."""
    for number in _open_figures() - before:
        sys.modules["matplotlib.pyplot"].close(number)


class _AfterImport:
    """An import hook that calls back once matplotlib has been imported."""

    def __init__(self, callback: Callable[[], None]) -> None:
        self._callback = callback

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name == "matplotlib" else None
        if spec and spec.loader:
            execute = spec.loader.exec_module

            def execute_then_call(module: Any) -> None:
                execute(module)
                self._callback()

            spec.loader.exec_module = execute_then_call  # type: ignore[method-assign]
        return spec
