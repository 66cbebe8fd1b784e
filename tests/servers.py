"""Servers beside the shared one, for tests that kill or empty theirs."""

from contextlib import contextmanager

import pytest

from annograph_graphstore.server.local import LocalServer


@contextmanager
def short_lived_server(home):
    server = LocalServer(home)
    with pytest.MonkeyPatch.context() as patch:
        # In the seconds that it lives, Java's optimising compiler only costs time.
        patch.setenv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1")
        try:
            yield server
        finally:
            server.stop()
