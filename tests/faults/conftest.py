import pytest

from graphstore.server.local import LocalServer
from graphstore.store import Store


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    """A server that tests may kill."""
    own = LocalServer(tmp_path_factory.mktemp("faults") / "a home, with späces")
    with pytest.MonkeyPatch.context() as patch:
        # These servers live for seconds, in which Java's optimising compiler only costs time.
        patch.setenv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1")
        yield own
    own.stop()


@pytest.fixture
def own_store(server):
    with Store.open(home=server.home) as opened:
        yield opened
