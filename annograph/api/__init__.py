"""The public Python API. Each command and each route of the explorer is a shell over it."""

from cypher.errors import QueryError
from loader.errors import AnnographError, InputError, UsageError

__all__ = [
    "AnnographError",
    "InputError",
    "QueryError",
    "UsageError",
]
