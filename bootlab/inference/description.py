"""An interval's methods paragraph, and the sources that it cites."""

from collections.abc import Mapping, Sequence

from bootlab import _checks
from bootlab.errors import InputError

_AER, _RESTAT = "American Economic Review", "Review of Economics and Statistics"
_TAXES = "The dynamic effects of personal and corporate income tax changes in the United States"
# Each source's title, and where it appeared. The five papers are implemented from their working papers.
REFERENCES = {
    "Beutner, Heinemann and Smeekes (2024)": (
        "A residual bootstrap for conditional value-at-risk",
        "Journal of Econometrics 238",
    ),
    "Blanchard and Quah (1989)": (
        "The dynamic effects of aggregate demand and supply disturbances",
        f"{_AER} 79",
    ),
    "Brüggemann, Jentsch and Trenkler (2014)": (
        "Inference in VARs with conditional heteroskedasticity of unknown form",
        "Working paper",
    ),
    "Corradi and Iglesias (2008)": (
        "Bootstrap refinements for QML estimators of the GARCH(1,1) parameters",
        "Working paper",
    ),
    "Gertler and Karadi (2015)": (
        "Monetary policy surprises, credit costs, and economic activity",
        "American Economic Journal: Macroeconomics 7",
    ),
    "Gonçalves and Kilian (2002)": (
        "Bootstrapping autoregressions with conditional heteroskedasticity of unknown form",
        "Working paper",
    ),
    "Hall (1992)": ("The Bootstrap and Edgeworth Expansion", "Springer"),
    "Jentsch and Kreiss (2011)": (
        "The multiple hybrid bootstrap: resampling multivariate linear processes",
        "Working paper",
    ),
    "Jentsch and Lunsford (2019)": (f"{_TAXES}: comment", f"{_AER} 109"),
    "Johansen (1988)": (
        "Statistical analysis of cointegration vectors",
        "Journal of Economic Dynamics and Control 12",
    ),
    "Kilian (1998)": ("Small-sample confidence intervals for impulse response functions", f"{_RESTAT} 80"),
    "Lanne and Lütkepohl (2008)": (
        "Identifying monetary policy shocks via changes in volatility",
        "Journal of Money, Credit and Banking 40",
    ),
    "Lütkepohl and Schlaak (2019)": (
        "Bootstrapping impulse responses of structural vector autoregressive models identified through GARCH",
        "Working paper",
    ),
    "Mertens and Ravn (2013)": (_TAXES, f"{_AER} 103"),
    "Montiel Olea and Plagborg-Møller (2021)": (
        "Local projection inference is simpler and more robust than you think",
        "Econometrica 89",
    ),
    "Montiel Olea, Stock and Watson (2021)": (
        "Inference in structural vector autoregressions identified with an external instrument",
        "Journal of Econometrics",
    ),
    "Pascual, Romo and Ruiz (2006)": (
        "Bootstrap prediction for returns and volatilities in GARCH models",
        "Computational Statistics and Data Analysis 50",
    ),
    "Rigobon (2003)": ("Identification through heteroskedasticity", f"{_RESTAT} 85"),
}
_KINDS = {
    "percentile": "percentile intervals",
    "df-corrected percentile": "percentile intervals, from replicates scaled up for lost degrees of freedom",
    "recommended": "percentile intervals",
    "hall": "reflected percentile intervals (Hall 1992)",
    "normal": "normal intervals with bootstrap standard errors",
    "equal_t": "equal-tailed percentile-t intervals",
    "symmetric_t": "symmetric percentile-t intervals",
    "robust normal": "normal intervals",
    "prediction": "prediction intervals, from the quantiles of the simulated paths",
    "delta": "normal intervals with standard errors from the delta method",
    "Anderson-Rubin": "Anderson-Rubin sets (Montiel Olea, Stock and Watson 2021)",
}
_JOINT = {
    "bonferroni": "; they hold jointly along each path, by Bonferroni's inequality",
    "sup_t": "; they hold jointly along each path, being widened until they contain that share of the paths",
}
_TRANSFORMS = {"level": "levels", "log": "logarithms", "diff": "differences", "logdiff": "log differences"}


def kind_in_words(method: str, levels: Sequence[float], joint: str | None) -> str:
    """The sentence that says what sort of interval this is."""
    shares = _checks.listed([f"{100 * level:g}%" for level in levels])
    kind = f"{shares} {_KINDS.get(method, f'{method} intervals')}"
    return f"We report {kind}{_JOINT[joint]}." if joint else f"We report pointwise {kind}."


def transforms_in_words(transforms: Mapping[str, str] | str, model: str) -> str:
    """`model` is the text that names the series and the regressors."""
    by_name = transforms if isinstance(transforms, Mapping) else {"every series": transforms}
    groups: dict[str, list[str]] = {}
    for name, how in by_name.items():
        _checks.choice(how, f"the transformation of {name!r}", _TRANSFORMS)
        if by_name is transforms and str(name).lower() not in model.lower():
            raise InputError(f"this interval's model has no series {name!r}; name only those that it has")
        groups.setdefault(_TRANSFORMS[how], []).append(name)
    if not set(groups) - {"levels"}:
        return ""
    return "We enter " + "; ".join(f"{_checks.listed(names)} in {how}" for how, names in groups.items()) + "."


def with_references(paragraph: str) -> str:
    """The paragraph, and under it each source that it cites."""
    bare = paragraph.replace("(", "")
    cited = [
        f"{who}. {title}. {where}."
        for who, (title, where) in REFERENCES.items()
        if who.replace("(", "").rstrip(")") in bare
    ]
    return "\n".join([paragraph, "", "References", *cited]) if cited else paragraph
