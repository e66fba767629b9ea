"""The bibliography, and the page that lists it with the glossary."""

from html import escape
from typing import Any

import ipywidgets as widgets

from bootlab_widgets.surroundings import live_output
from bootlab_widgets.teaching.glossary import GLOSSARY
from bootlab_widgets.teaching.lessons import NOTEBOOKS

# These five are implemented in full, from their working papers.
BIBLIOGRAPHY = {
    "Gonçalves and Kilian (2002)": (
        "Bootstrapping autoregressions with conditional heteroskedasticity of unknown form"
    ),
    "Brüggemann, Jentsch and Trenkler (2014)": (
        "Inference in VARs with conditional heteroskedasticity of unknown form"
    ),
    "Corradi and Iglesias (2008)": "Bootstrap refinements for QML estimators of the GARCH(1,1) parameters",
    "Lütkepohl and Schlaak (2019)": (
        "Bootstrapping impulse responses of structural vector autoregressive models identified through GARCH"
    ),
    "Jentsch and Kreiss (2011)": "The multiple hybrid bootstrap: resampling multivariate linear processes",
}
FURTHER_SOURCES = {
    "Blanchard and Quah (1989)": "long-run restrictions",
    "Gertler and Karadi (2015)": "an instrument for monetary policy shocks",
    "Hall (1992)": "Edgeworth expansions and the bootstrap",
    "Jentsch and Lunsford (2019)": "why wild bootstraps fail with an instrument",
    "Kilian (1998)": "correcting the bias of the slopes",
    "Lanne and Lütkepohl (2008)": "identification by a break in volatility",
    "Mertens and Ravn (2013)": "instruments in a VAR",
    "Montiel Olea, Stock and Watson (2021)": "Anderson-Rubin sets for weak instruments",
    "Rigobon (2003)": "identification by changes in volatility",
}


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
    papers = "".join(f"<p>{escape(who)}. <i>{escape(title)}.</i></p>" for who, title in BIBLIOGRAPHY.items())
    others = "".join(f"<p>{escape(who)}, for {escape(what)}.</p>" for who, what in FURTHER_SOURCES.items())
    sources = f"<h2>Bibliography</h2>{papers}<h2>Sources of single methods</h2>{others}"
    return _Text(f'<div class="jp-RenderedMarkdown jp-RenderedHTMLCommon">{terms}{sources}</div>')
