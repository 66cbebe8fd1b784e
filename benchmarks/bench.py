"""What all benchmarks need: the reference corpora, and a store that they may fill."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from graphstore.server.local import LocalServer
from graphstore.store import Store

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


@contextmanager
def scratch_store() -> Iterator[Store]:
    """A temporary store, or the one in ANNOGRAPH_TEST_HOME, which is kept."""
    kept = os.environ.get("ANNOGRAPH_TEST_HOME")
    with tempfile.TemporaryDirectory() as folder:
        home = Path(kept or folder)
        os.environ["ANNOGRAPH_HOME"] = str(home)
        os.environ.pop("NEO4J_URI", None)
        try:
            with Store.open(home=home) as store:
                yield store
        finally:
            if not kept:
                LocalServer(home).stop()
