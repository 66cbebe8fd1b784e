import pytest

from annograph_graphstore.store import Store
from tests.servers import short_lived_server


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    """A server that tests may kill."""
    with short_lived_server(tmp_path_factory.mktemp("faults") / "a home, with späces") as own:
        yield own


@pytest.fixture
def own_store(server):
    with Store.open(home=server.home) as opened:
        yield opened
