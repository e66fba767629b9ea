"""The bibliography, and the page that lists it with the glossary."""

from html import escape
from typing import Any

import ipywidgets as widgets

from bootlab.inference.description import REFERENCES
from bootlab_widgets.surroundings import live_output
from bootlab_widgets.teaching.glossary import GLOSSARY
from bootlab_widgets.teaching.lessons import NOTEBOOKS

# These five are implemented in full.
BIBLIOGRAPHY = [who for who, (_, where) in REFERENCES.items() if where == "Working paper"]


class _Text(widgets.HTML):
    """It can be read where widgets do not run."""

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        return live_output(self.model_id) | {"text/html": self.value}


def show_reference() -> widgets.HTML:
    """Every term with the lesson that introduces it, and then the sources."""
    terms = "".join(
        f"<p><b>{escape(term.name)}.</b> {escape(term.meaning)} "
        f'<a href="{NOTEBOOKS[term.lesson]}">Its&nbsp;lesson</a></p>'
        for term in sorted(GLOSSARY, key=lambda term: term.name.lower())
    )
    entries = {
        who: f"<p>{escape(who)}. <i>{escape(title)}.</i> {escape(where)}.</p>"
        for who, (title, where) in REFERENCES.items()
    }
    papers = "".join(entries.pop(who) for who in BIBLIOGRAPHY)
    others = "".join(entries.values())
    sources = f"<h2>Bibliography</h2>{papers}<h2>Sources of single methods</h2>{others}"
    return _Text(f'<div class="jp-RenderedMarkdown jp-RenderedHTMLCommon">{terms}{sources}</div>')
