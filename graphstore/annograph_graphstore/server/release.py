"""The Neo4j releases that can be run, and their jars."""

import os
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

from annograph_base.progress import Progress
from annograph_graphstore.errors import ServerError
from annograph_graphstore.server import download
from annograph_graphstore.server.settings import cache_folder


@dataclass(frozen=True)
class Release:
    version: str
    main_class: str
    settings: tuple[str, ...] = ()

    @property
    def folder(self) -> Path:
        return cache_folder() / f"neo4j-{self.version}"

    @property
    def jars(self) -> dict[str, str]:
        """The checksum of each jar, by its path in `folder` and in a Maven repository."""
        lock_file = files("annograph_graphstore.server").joinpath(f"neo4j-{self.version}.lock")
        return download.read_lock_file(lock_file.read_text(encoding="utf-8"))

    def install(self, progress: Progress) -> None:
        from jgo.constants import MAVEN_CENTRAL_URL

        repository = os.environ.get("ANNOGRAPH_MAVEN_URL") or MAVEN_CENTRAL_URL
        download.fetch(repository, self.jars, self.folder, progress, f"Neo4j {self.version}")


CURRENT = Release(
    "2026.08.1",
    "org.neo4j.server.Neo4jCommunity",
    (
        "dbms.fleet_manager.enabled=false",
        "server.fleet_discovery.enabled=false",
        "internal.dbms.bolt.netty_server_shutdown_quiet_period_duration=0s",  # Stops 10 s sooner.
    ),
)
LONG_TERM = Release("5.26.30", "org.neo4j.server.CommunityEntryPoint")


def chosen_release() -> Release:
    releases = {release.version: release for release in (CURRENT, LONG_TERM)}
    version = os.environ.get("ANNOGRAPH_NEO4J_VERSION") or CURRENT.version
    if version not in releases:
        raise ServerError(f"ANNOGRAPH_NEO4J_VERSION is '{version}'. Use {' or '.join(releases)}.")
    return releases[version]
