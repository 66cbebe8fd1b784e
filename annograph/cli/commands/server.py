from typing import TYPE_CHECKING

import typer

from annograph.cli.application import Format, FormatOption, app
from annograph.cli.terminal import TerminalProgress, show
from annograph_base.errors import AnnographError

if TYPE_CHECKING:
    from annograph_graphstore.server.local import LocalServer

server = typer.Typer(help="Start, stop or find the local Neo4j.", no_args_is_help=True)
app.add_typer(server, name="server")


@server.command()
def start() -> None:
    """Start the local server. Any command that needs it does so by itself."""
    from annograph_graphstore.store import Store

    with Store.open(TerminalProgress(), _local().home) as store:
        print(f"Neo4j is running at {store.address.uri}.")


@server.command()
def stop() -> None:
    """Stop the local server. What is stored stays."""
    print("Neo4j has stopped." if _local().stop() else "Neo4j was not running.")


@server.command()
def status(form: FormatOption = Format.table) -> None:
    """Print what Neo4j Browser or a driver needs to connect to the local server."""
    local = _local()
    if not (found := local.status()):
        raise AnnographError("The local Neo4j is not running. `annograph server start` starts it.")
    address, pid = found
    row = {"uri": address.uri, "username": address.username, "password": address.password}
    show([row | {"pid": pid, "home": str(local.home), "log": str(local.log)}], form)


def _local() -> "LocalServer":
    from annograph_graphstore.server.local import LocalServer
    from annograph_graphstore.server.settings import external_address, home_folder

    if external := external_address():
        TerminalProgress().note(f"NEO4J_URI is set, so other commands use {external.uri}.")
    return LocalServer(home_folder())
