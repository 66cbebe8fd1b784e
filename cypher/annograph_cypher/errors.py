"""The base of all errors in a user's query."""


class QueryError(Exception):
    """A query is invalid. The message is shown to the user as it is."""
