"""The labs. Each displays itself in Jupyter or Voila, and its settings are traits."""

from importlib import import_module
from typing import Any

_MODULES = {
    "FrontPage": "front_page",
    "BasicsLab": "basics",
    "ResamplingLab": "resampling",
    "ArSlopeLab": "ar_slope",
    "VarianceLab": "variance",
    "ImpulseResponseLab": "impulse_responses",
    "EdgeworthLab": "edgeworth",
    "IdentificationLab": "identification",
    "InstrumentsLab": "instruments",
    "SpectrumLab": "spectrum",
    "YourDataLab": "your_data",
}
__all__ = list(_MODULES)


def __getattr__(name: str) -> Any:
    # Imported on use, so that the server and `bootlab --help` never load the core.
    if name not in _MODULES:
        raise AttributeError(f"bootlab_widgets has no {name!r}; the labs are {', '.join(_MODULES)}")
    return getattr(import_module(f"{__name__}.labs.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
