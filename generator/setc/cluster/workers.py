"""Where slices run: on Dask workers, or one at a time in this process."""

import gc
import os
import threading
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from typing import Any, Protocol

from setc.cluster.task import Job, search_slice
from setc.errors import InputError
from setc.run.options import RunOptions

_CONNECT_SECONDS = 15
_LOOPBACK = "127.0.0.1"

Future = Any  # Dask's or the standard library's; both have result, cancel and add_done_callback


class Workers(Protocol):
    def slots(self) -> int:
        """How many slices can run at once."""

    def submit(self, options: RunOptions, cubes: list[str]) -> Future: ...


class _Here:
    def __init__(
        self, job: Job, pool: ThreadPoolExecutor, is_cancelled: Callable[[], bool]
    ) -> None:
        self._job, self._pool, self._is_cancelled = job, pool, is_cancelled

    def slots(self) -> int:
        return 1

    def submit(self, options: RunOptions, cubes: list[str]) -> Future:
        return self._pool.submit(search_slice, self._job, options, cubes, self._is_cancelled)


class _OnDask:
    def __init__(self, job: Job, client: Any) -> None:
        self._client = client
        # A task and not scattered data: the scheduler can make it again if its worker dies.
        self._job = client.submit(_same, [job], pure=False)
        self._threads: dict[str, int] = {}  # by worker
        self._placed: dict[Future, str] = {}

    def slots(self) -> int:
        self._threads = self._client.nthreads()
        return max(1, sum(self._threads.values()))

    def submit(self, options: RunOptions, cubes: list[str]) -> Future:
        """Left to itself, Dask would often queue a slice on a busy worker that has the job."""
        self._placed = {each: worker for each, worker in self._placed.items() if not each.done()}
        free = Counter(self._threads)
        free.subtract(self._placed.values())
        chosen = [worker for worker, _ in free.most_common(1)]
        placing = {"workers": chosen, "allow_other_workers": True} if chosen else {}
        future = self._client.submit(
            _search_on_worker, self._job, options, "\n".join(cubes), pure=False, **placing
        )
        self._placed.update((future, worker) for worker in chosen)
        return future


def _same(job: list[Job]) -> Job:
    return job[0]


def _search_on_worker(job: Job, options: RunOptions, cubes: str) -> object:
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks.get(worker.get_current_task())
    # Dask cannot interrupt a task. It marks it when the client cancels it, or dies.
    return search_slice(
        job, options, cubes.split("\n"), lambda: getattr(task, "state", "") == "cancelled"
    )


@contextmanager
def workers_for(job: Job, cluster: Any) -> Iterator[Workers]:
    """`cluster` is None, "local", a scheduler's address, or a client, which is left open."""
    with ExitStack() as stack:
        if cluster is None:
            ended = threading.Event()
            pool = stack.enter_context(ThreadPoolExecutor(1))
            stack.callback(ended.set)
            yield _Here(job, pool, ended.is_set)
        else:
            yield _OnDask(job, _connect(cluster, stack) if isinstance(cluster, str) else cluster)


def _connect(address: str, stack: ExitStack) -> Any:
    try:
        from distributed import Client, LocalCluster
    except ImportError:
        raise InputError(
            "--cluster needs dask.distributed, which is not installed",
            'Install setc with its extra: pip install ".[cluster]" in its folder.',
        ) from None
    gc.enable()  # the command turns it off, and Dask makes garbage for as long as it runs
    target: Any = address
    if address == "local":
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        local = LocalCluster(
            n_workers=cores,
            threads_per_worker=1,
            host=_LOOPBACK,
            dashboard_address=None,
            worker_dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": f"{_LOOPBACK}:0"},
            memory_limit=None,
            silence_logs=50,
        )
        target = stack.enter_context(local)
    try:
        return stack.enter_context(Client(target, timeout=_CONNECT_SECONDS, set_as_default=False))
    except (OSError, ValueError) as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {address}: {error}",
            "Give the address that `dask scheduler` prints, or --cluster local.",
        ) from None
