"""The labs. Each displays itself in Jupyter or Voila, and its settings are traits."""

from importlib import import_module
from pathlib import Path
from typing import Any

from bootlab_widgets.course import WITH_LABS

_FOLDERS = {page.lab: page.name for page in WITH_LABS}
__all__ = list(_FOLDERS)
__path__.append(str(Path(__file__).with_name("_released")))


def __getattr__(name: str) -> Any:
    # Imported on use, so that the server and `bootlab --help` never load the core.
    if name not in _FOLDERS:
        raise AttributeError(f"bootlab_widgets has no {name!r}; the labs are {', '.join(_FOLDERS)}")
    return getattr(import_module(f"{__name__}.labs.{_FOLDERS[name]}.lab"), name)


def __dir__() -> list[str]:
    return __all__
