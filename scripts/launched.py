"""Ties a Python process to the Node process that started it, which holds its input open."""

import os
import signal
import threading
import time
from typing import BinaryIO

SECONDS_TO_STOP = 10


def take_input() -> BinaryIO:
    """Returns the input for our use alone. Windows blocks other users of a pipe while one thread waits on it."""
    pipe = os.fdopen(os.dup(0), "rb", buffering=0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    return pipe


def stop_at_end_of(pipe: BinaryIO) -> None:
    """Stops this process when the pipe closes. Its kernels follow, since each watches its parent."""

    def wait() -> None:
        pipe.read()
        os.kill(os.getpid(), signal.SIGTERM)
        time.sleep(SECONDS_TO_STOP)
        os._exit(1)

    # A terminal sends these to the launcher too, which then closes the pipe.
    for name in ("SIGINT", "SIGHUP"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda *_: None)
    threading.Thread(target=wait, daemon=True).start()
