"""A lesson's text as HTML. Formulas become MathML, which browsers draw with no script."""

import re
from collections.abc import Mapping
from html import escape, unescape
from urllib.parse import unquote

from latex2mathml.converter import convert
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath


class _Renderer(IPythonRenderer):
    def inline_math(self, body: str) -> str:
        return _formula(body, "inline")

    def block_math(self, body: str) -> str:
        return f'<span class="bl-formula" tabindex="0">{_formula(body, "block")}</span>'

    def multiline_math(self, text: str) -> str:
        return f"<p>{self.block_math(text.strip().strip('$'))}</p>"


def _formula(latex: str, display: str) -> str:
    try:
        return convert(latex, display=display)
    except Exception:  # it knows less LaTeX than MathJax does
        return f"<code>{escape(latex)}</code>"


def as_html(markdown: str, folder: str) -> str:
    """Pictures in the `folder` are put into the page."""
    renderer = _Renderer(escape=False, exclude_anchor_links=True, embed_images=True, path=folder)
    html = MarkdownWithMath(renderer=renderer).render(markdown)
    return f'<div class="jp-RenderedMarkdown jp-RenderedHTMLCommon">{html}</div>'


def relinked(html: str, pages: Mapping[str, str]) -> str:
    """A link to a notebook leads to its page. One that the site cannot follow leaves its text."""

    def link(found: re.Match[str]) -> str:
        notebook, query, text = unquote(unescape(found[1])), found[2] or "", found[3]
        is_there = notebook in pages and re.fullmatch(r"(\?step=\d+)?", query)
        return f'<a href="{pages[notebook]}{query}">{text}</a>' if is_there else text

    return re.sub(r'<a href="([^"/:?]+\.ipynb)(\?[^"]*)?">(.*?)</a>', link, html, flags=re.DOTALL)
