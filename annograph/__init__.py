"""annograph: linguistically annotated corpora on Neo4j.

Every function takes the store as the keyword `store`, and by default uses the one that the
environment names. Functions that list return flat dicts, ready for `pandas.DataFrame`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from annograph.api import *  # noqa: F403


# The API is imported on first use, so that `annograph --help` does not wait for the driver.
def __getattr__(name: str) -> Any:
    if name == "__all__" or not name.startswith("_"):
        api = import_module("annograph.api")
        if name == "__all__" or name in api.__all__:
            return getattr(api, name)
    raise AttributeError(f"module 'annograph' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(import_module("annograph.api").__all__)
