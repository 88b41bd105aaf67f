"""The signals that ask setc to stop, and how it gets the time to clean up."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


@contextmanager
def on_stop(react: Callable[[int], object]) -> Iterator[None]:
    """Call react with the number of each stop signal. An ignored one (nohup) stays ignored."""
    previous = {}
    if threading.current_thread() is threading.main_thread():
        for number in STOP_SIGNALS:
            if signal.getsignal(number) not in (signal.SIG_IGN, None):
                previous[number] = signal.signal(number, lambda received, _: react(received))
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)


@contextmanager
def stops_deferred() -> Iterator[None]:
    """Let the block finish before a stop signal takes effect."""
    received: list[int] = []
    try:
        with on_stop(received.append):
            yield
    finally:
        if received:
            signal.raise_signal(received[0])
