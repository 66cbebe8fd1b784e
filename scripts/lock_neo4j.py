"""Print the lock file of a Neo4j release: the Maven path and SHA-256 sum of each of its jars.

    python scripts/lock_neo4j.py 2026.08.1 > neo4j-2026.08.1.lock

The file belongs in `annograph_graphstore/server`.
Needs Maven. Users never run this: they download what the lock file lists.
"""

import hashlib
import subprocess
import sys
import tempfile
from pathlib import Path

POM = """<project><modelVersion>4.0.0</modelVersion>
<groupId>annograph</groupId><artifactId>server</artifactId><version>1</version>
<dependencies><dependency>
<groupId>org.neo4j</groupId><artifactId>neo4j</artifactId><version>{version}</version>
</dependency></dependencies></project>"""


def main(version: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "pom.xml").write_text(POM.format(version=version), encoding="utf-8")
        jars = Path(folder, "jars")
        options = ["-DincludeScope=runtime", "-Dmdep.useRepositoryLayout=true"]
        command = ["mvn", "-q", "-B", "dependency:copy-dependencies", f"-DoutputDirectory={jars}"]
        subprocess.run(command + options, cwd=folder, check=True, stdout=sys.stderr)
        for jar in sorted(jars.rglob("*.jar")):
            digest = hashlib.sha256(jar.read_bytes()).hexdigest()
            print(f"{digest}  {jar.relative_to(jars).as_posix()}")


if __name__ == "__main__":
    main(sys.argv[1])
