"""One way to identify shocks a file or folder. Every one is imported here, so a new one registers itself."""

import importlib
import pkgutil

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")
