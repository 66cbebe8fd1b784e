"""The formats, a folder for each family.

Each module of a family has a `READER` (or several `READERS`), a `WRITER` or both, and is found by
being there.
"""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from types import ModuleType

from annograph_loader.format import Reader, Writer


def _within(package: ModuleType) -> list[ModuleType]:
    found = iter_modules(package.__path__)
    return [import_module(f"{package.__name__}.{module.name}") for module in found]


def _modules() -> list[ModuleType]:
    return [module for family in _within(import_module(__name__)) for module in _within(family)]


@cache
def readers() -> dict[str, Reader]:
    found = [m.READER for m in _modules() if hasattr(m, "READER")]
    found += (reader for module in _modules() for reader in getattr(module, "READERS", ()))
    return {reader.name: reader for reader in sorted(found, key=lambda reader: reader.name)}


@cache
def writers() -> dict[str, Writer]:
    found = {m.WRITER.name: m.WRITER for m in _modules() if hasattr(m, "WRITER")}
    return dict(sorted(found.items()))
