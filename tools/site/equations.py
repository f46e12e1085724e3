"""Typeset the `math` blocks that GitHub also understands. The result needs no script or font."""

import html
import xml.etree.ElementTree as ElementTree

import ziamath


def typeset_equation(latex: str, *_: object, **__: object) -> str:
    """The equation as an inline SVG, in the colour of the text. Superfences calls this."""
    ziamath.config.svg2 = False  # Shared symbols would clash between the equations of one page.
    drawing = ziamath.Latex(latex, size=18, color="currentColor").svgxml()
    svg = ElementTree.tostring(drawing, encoding="unicode")
    label = html.escape(latex)
    return f'<div class="equation" role="img" tabindex="0" aria-label="{label}">{svg}</div>'
