"""Servers beside the shared one, for tests that kill or empty theirs."""

from contextlib import contextmanager

import pytest

from annograph_graphstore.server.local import LocalServer

QUICK_TO_COMPILE = "-XX:TieredStopAtLevel=1"
"""On a little text, Java's optimising compiler only costs time."""


@contextmanager
def short_lived_server(home):
    server = LocalServer(home)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JAVA_TOOL_OPTIONS", QUICK_TO_COMPILE)
        try:
            yield server
        finally:
            server.stop()
