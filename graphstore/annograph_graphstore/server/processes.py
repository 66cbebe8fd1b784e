"""Telling whether a process is still the one that was recorded, since ids are reused."""

import psutil


def birth(process: psutil.Process) -> float:
    """When it started, counted from boot, so that setting the clock does not move it."""
    return process.create_time() - psutil.boot_time()


def living(pid: int, born: float) -> psutil.Process | None:
    try:
        process = psutil.Process(pid)
        same = abs(birth(process) - born) < 2 and process.status() != psutil.STATUS_ZOMBIE
    except psutil.Error:
        return None
    return process if same else None
