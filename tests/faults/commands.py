"""The command line as a process of its own."""

import os
import subprocess
import sys


def environment(home=None, **settings):
    plain = {key: value for key, value in os.environ.items() if not key.startswith("NEO4J_")}
    plain.pop("PYTHONDONTWRITEBYTECODE", None)  # Compiling would double each command's time.
    return plain | ({"ANNOGRAPH_HOME": str(home)} if home else {}) | settings


def start(*arguments, program=("-m", "annograph"), **settings):
    return subprocess.Popen(
        [sys.executable, *program, *map(str, arguments)],
        env=environment(**settings),
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
    )


def finish(process):
    out, err = process.communicate(timeout=300)
    assert "Traceback" not in err, err
    return subprocess.CompletedProcess(process.args, process.returncode, out, err)


def command(*arguments, **settings):
    return finish(start(*arguments, **settings))


def complaint(outcome):
    """The one line with which a command failed."""
    assert outcome.returncode == 1, outcome
    last = outcome.stderr.splitlines()[-1]
    assert last.startswith("error: ")
    return last
