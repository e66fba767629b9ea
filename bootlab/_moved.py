"""The table of moved names, through which pickles and imports of earlier releases find today's code."""

import sys
from importlib import import_module

_CHARTS = ("axis", "chart", "fitting", "style")
_READER = "crosswise date_parts formats grid header layout long_tables numbers open_workbook reader workbooks"

# Paths are below `bootlab`. After a colon comes one name of the module.
MOVED = {
    "charts": "plots",
    **{f"charts.{name}": f"plots.{name}" for name in _CHARTS},
    **{f"data.{name}": f"files.{name}" for name in _READER.split()},
    "identification.proxy:_Lookalike": "identification.proxy.svar",
    "models.first_stage": "identification.proxy.first_stage",
    "models.garch:Maxima": "_compiled.garch_maxima",
    "models.garch_evidence": "identification.garch.evidence",
    "models.regimes": "identification.volatility_break.evidence",
    "models.regression": "_compiled.regression",
    "processes.recursions": "_compiled.recursions",
    "studies.audit_result": "studies.audit.result",
    "studies.papers:TABLES": "studies.papers.tables",
    "studies.progress": "studies.papers.progress",
    "studies.reproduce": "studies.papers.reproduce",
}


def answer_to_old_names() -> None:
    """Python imports `bootlab` before any module of it, and then finds the old ones already loaded."""
    for old, new in MOVED.items():
        path, _, name = f"bootlab.{old}".partition(":")
        module = import_module(f"bootlab.{new}")
        if name:
            setattr(import_module(path), name, getattr(module, name))
        else:
            sys.modules[path] = module
