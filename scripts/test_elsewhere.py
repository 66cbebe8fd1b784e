"""Run the tests through `neo4j://` against a server that the commands under test do not manage.

python scripts/test_elsewhere.py VERSION [PYTEST ARGUMENT...]
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from annograph_base.progress import Progress
from annograph_graphstore.server.local import LocalServer


def main(version: str, *arguments: str) -> int:
    os.environ["ANNOGRAPH_NEO4J_VERSION"] = version
    with tempfile.TemporaryDirectory() as folder:
        server = LocalServer(Path(folder))
        address = server.start(Progress())
        os.environ["NEO4J_URI"] = address.uri.replace("bolt", "neo4j")
        os.environ["NEO4J_PASSWORD"] = address.password
        try:
            return subprocess.run([sys.executable, "-m", "pytest", *arguments]).returncode
        finally:
            server.stop()


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
