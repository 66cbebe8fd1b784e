import pytest

from graphstore.server.local import LocalServer
from graphstore.store import Store


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    """A server that tests may kill."""
    own = LocalServer(tmp_path_factory.mktemp("faults") / "a home, with späces")
    yield own
    own.stop()


@pytest.fixture
def own_store(server):
    with Store.open(home=server.home) as opened:
        yield opened
