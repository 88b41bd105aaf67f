"""The build cache: compiled runtime parts and solvers, by key.

An entry gets its name only when it is whole, so a killed run leaves none broken. A run holds a
shared lock on each entry and scratch folder that it uses, and trimming skips what is locked.
The system drops the locks of a process that dies. No run ever waits for another's build.
"""

import fcntl
import hashlib
import os
import re
import shutil
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from setc.errors import InputError

DEFAULT_MEGABYTES = 256

# The folder may be one that the user also keeps other things in: only these names are ours.
_ENTRY_NAME = re.compile(r"[0-9a-f]{40}\.(o|solver)")
_SCRATCH_PREFIX = "setc-scratch-"

# A scratch folder is unlocked for an instant after it is made.
_SCRATCH_GRACE_SECONDS = 60


def digest(*ingredients: object) -> str:
    """A key for values whose repr is the same in every run."""
    return hashlib.blake2b(ascii(ingredients).encode(), digest_size=20).hexdigest()


class Cache:
    """One run's use of the cache. The paths that it returns last until it is closed."""

    def __init__(self, folder: Path | None, byte_limit: int, held: ExitStack) -> None:
        self._folder = folder
        self._byte_limit = byte_limit
        self._held = held

    def find(self, name: str) -> Path | None:
        if self._folder is None or not self._hold(entry := self._folder / name):
            return None
        with suppress(OSError):
            os.utime(entry)
        return entry

    def scratch(self) -> Path:
        """A private folder to build in, inside the cache if that can be written."""
        if self._folder is not None:
            with suppress(OSError):
                self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
                return self._scratch_in(self._folder)
        return self._scratch_in(None)

    def keep(self, name: str, built: Path) -> Path | None:
        """Enter a file from a scratch folder under a name. None if the cache cannot take it."""
        if self._folder is None or built.parent.parent != self._folder:
            return None
        entry = self._folder / name
        try:
            with built.open("rb") as file:
                os.fsync(file.fileno())
            self._hold(built)
            _publish(built, entry)
        except FileExistsError:
            return self.find(name)
        except OSError:
            return None
        with suppress(OSError):
            _trim(self._folder, self._byte_limit)
        return entry

    def _scratch_in(self, parent: Path | None) -> Path:
        folder = Path(tempfile.mkdtemp(prefix=_SCRATCH_PREFIX, dir=parent))
        self._held.callback(shutil.rmtree, folder, ignore_errors=True)
        self._hold(folder)
        return folder

    def _hold(self, path: Path) -> bool:
        """Protect a path from trimming. False if it is gone already."""
        try:
            descriptor = os.open(path, os.O_RDONLY)
        except OSError:
            return False
        self._held.callback(os.close, descriptor)
        with suppress(OSError):
            fcntl.flock(descriptor, fcntl.LOCK_SH)
        return os.fstat(descriptor).st_nlink > 0


@contextmanager
def open_cache() -> Iterator[Cache]:
    with ExitStack() as held:
        yield Cache(_cache_folder(), _byte_limit(), held)


def _cache_folder() -> Path | None:
    if chosen := os.environ.get("SETC_CACHE_DIR"):
        return Path(os.path.abspath(chosen))
    for base in os.environ.get("XDG_CACHE_HOME", ""), os.path.expanduser("~/.cache"):
        if os.path.isabs(base):
            return Path(os.path.abspath(base), "setc")
    return None


def _byte_limit() -> int:
    megabytes = os.environ.get("SETC_CACHE_MEGABYTES") or str(DEFAULT_MEGABYTES)
    if not megabytes.isdecimal():
        raise InputError(f"SETC_CACHE_MEGABYTES is {megabytes!r}", "Set it to a whole number.")
    return int(megabytes) * 2**20


def _publish(built: Path, entry: Path) -> None:
    try:
        # A link, unlike a rename, leaves alone an entry that another run has locked.
        os.link(built, entry)
    except FileExistsError:
        raise
    except OSError:
        # Not every file system has hard links.
        os.replace(built, entry)


def _trim(folder: Path, byte_limit: int) -> None:
    """Remove what killed runs left, then the least recently used entries past the limit."""
    entries = []
    for path in folder.iterdir():
        with suppress(OSError):
            status = path.stat()
            age = time.time() - status.st_mtime
            if _ENTRY_NAME.fullmatch(path.name):
                entries.append((status.st_mtime_ns, status.st_size, path))
            elif path.name.startswith(_SCRATCH_PREFIX) and age > _SCRATCH_GRACE_SECONDS:
                _remove_unless_held(path, shutil.rmtree)
    total = sum(size for _, size, _ in entries)
    for _, size, path in sorted(entries):
        if total <= byte_limit:
            break
        if _remove_unless_held(path, os.unlink):
            total -= size


def _remove_unless_held(path: Path, remove: Callable[[Path], None]) -> bool:
    try:
        with ExitStack() as opened:
            descriptor = os.open(path, os.O_RDONLY)
            opened.callback(os.close, descriptor)
            if _is_held(descriptor):
                return False
            remove(path)
    except FileNotFoundError:
        pass
    except OSError:
        return False
    return True


def _is_held(descriptor: int) -> bool:
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        # On a file system without locks, the size limit must still hold.
        return isinstance(error, BlockingIOError)
    return False
