"""The formats. Each module here has a `READER`, a `WRITER` or both, and is found by being here."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from types import ModuleType

from annograph_loader.format import Reader, Writer


def _modules() -> list[ModuleType]:
    return [import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__)]


@cache
def readers() -> dict[str, Reader]:
    return {m.READER.name: m.READER for m in _modules() if hasattr(m, "READER")}


@cache
def writers() -> dict[str, Writer]:
    return {m.WRITER.name: m.WRITER for m in _modules() if hasattr(m, "WRITER")}
