"""Runs a command, and does harm once it has committed a number of writes.

python victim.py WRITES kill-self|kill-server ARGUMENT...
"""

import itertools
import os
import sys

import psutil

from annograph.cli import main

sys.modules["pandas"] = None  # The driver would import it, and the command would not.
from annograph_graphstore.locking.lock import Lock  # noqa: E402

writes, harm, *arguments = sys.argv[1:]
committed = itertools.count(1)
transaction = Lock.transaction


def harmful(lock, work):
    result = transaction(lock, work)
    if next(committed) == int(writes):
        pid = os.getpid() if harm == "kill-self" else lock.store.connection.server.status()[1]
        psutil.Process(pid).kill()
    return result


Lock.transaction = harmful
main(arguments)
