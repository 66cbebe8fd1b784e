"""Install annograph into a clean environment outside the checkout, and run `demo` and `serve`.

python scripts/check_install.py          from a wheel built here
python scripts/check_install.py SOURCE   from what pip takes, such as git+file:///path
"""

import json
import os
import re
import socket
import subprocess
import sys
import tempfile
import time
import venv
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

CHECKOUT = Path(__file__).resolve().parents[1]
PIP = [sys.executable, "-m", "pip", "--quiet"]


def main(source: str | None) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if source is None:
            subprocess.run([*PIP, "wheel", "--no-deps", "-w", name, str(CHECKOUT)], check=True)
            source = str(next(folder.glob("*.whl")))
        venv.create(folder / "venv")
        scripts = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
        install = ["--python", str(folder / "venv"), "install", "--no-compile", source]
        subprocess.run([*PIP, *install], check=True)
        os.environ["ANNOGRAPH_HOME"] = str(folder / "home")
        os.environ.pop("NEO4J_URI", None)
        annograph = str(scripts / "annograph")
        try:
            subprocess.run([annograph, "demo"], cwd=name, check=True, stdout=subprocess.DEVNULL)
            check_explorer(annograph, folder)
        finally:
            subprocess.run([annograph, "server", "stop"], cwd=name, check=True)
    print("A clean install runs the demo and the explorer.")


def check_explorer(annograph: str, folder: Path) -> None:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with subprocess.Popen([annograph, "serve", "--port", str(port)], cwd=folder) as explorer:
        try:
            page = await_page(port, explorer)
            for path in re.findall(r'(?:src|href)="/?(static/[^"]+)"', page):
                get(port, path)
            if len(json.loads(get(port, "api/corpora"))) != 2:
                sys.exit("The explorer does not list the two example corpora.")
        finally:
            explorer.terminate()


def await_page(port: int, explorer: subprocess.Popen[bytes]) -> str:
    deadline = time.monotonic() + 60
    while explorer.poll() is None and time.monotonic() < deadline:
        try:
            return get(port, "")
        except OSError:
            time.sleep(0.2)
    sys.exit("The explorer did not start.")


def get(port: int, path: str) -> str:
    with build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{port}/{path}") as response:
        return str(response.read().decode())


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else None)
