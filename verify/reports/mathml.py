"""LaTeX as MathML that is safe to put in a page."""

import html
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup

from verify.reports.model import printable

_LONGEST = 5000
_TAGS = {
    *("mi", "mn", "mo", "mtext", "mspace", "mrow", "mfrac", "msqrt", "mroot", "mstyle"),
    *("msub", "msup", "msubsup", "munder", "mover", "munderover", "mtable", "mtr", "mtd"),
    *("mpadded", "mphantom"),
}
_ATTRIBUTES = {
    *("accent", "columnalign", "displaystyle", "fence", "form", "largeop", "linethickness"),
    *("lspace", "mathvariant", "maxsize", "minsize", "movablelimits", "rspace", "scriptlevel"),
    *("stretchy", "width"),
}
_BREAKS = {"1em", "2em"}  # \quad and \qquad


def typeset(latex: str) -> Markup:
    """A formula, in pieces that wrap at each top-level `\\quad`. Bad LaTeX is shown as typed."""
    try:
        if len(latex) <= _LONGEST:
            pieces = _split(convert_to_element(latex, display="block")[0])
            return Markup("").join(
                Markup('<math displaystyle="true">{}</math>').format(_join(piece))
                for piece in pieces
            )
    except Exception:  # The converter's errors share no base class.
        pass
    return Markup("<code>{}</code>").format(printable(latex))


def _split(row: Element) -> list[list[Element]]:
    pieces: list[list[Element]] = [[]]
    for node in row:
        if node.tag == "mspace" and node.get("width") in _BREAKS:
            pieces.append([])
        else:
            pieces[-1].append(node)
    return [piece for piece in pieces if piece]


def _join(nodes: list[Element]) -> Markup:
    return Markup("").join(map(_serialise, nodes))


def _serialise(node: Element) -> Markup:
    """The converter's output lets `\\text{<script>}` and `\\href` through, so this writes it."""
    tag = node.tag if node.tag in _TAGS else "mrow"
    attributes = Markup("").join(
        Markup(' {}="{}"').format(name, value)
        for name, value in node.items()
        if name in _ATTRIBUTES
    )
    text = printable(html.unescape(node.text or ""))
    return Markup("<{0}{1}>{2}{3}</{0}>").format(tag, attributes, text, _join(list(node)))
