"""Running one job over many inputs, in this process, on all cores or on a Dask cluster.

Results come back in the order of the inputs, and only a few are under way at a time, so neither
the output nor the memory depends on how the work is spread.
"""

import logging
import multiprocessing
import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor, wait
from functools import partial
from itertools import islice
from typing import NamedTuple, TypeVar

from qa.core.errors import ConfigError

ItemT = TypeVar("ItemT")
ResultT = TypeVar("ResultT")

WORKER_DIED = "its worker died twice; is the machine out of memory?"

_AHEAD = 4  # tasks for each worker
_PATIENCE = 2.0  # seconds without a result, before a cluster is asked for its workers
_LOG = logging.getLogger(__name__)


class Cluster(NamedTuple):
    address: str  # of its Dask scheduler
    wait_seconds: float  # for a worker, while it has none


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def worker_count(wanted: int | None, items: int) -> int:
    """By default one for each core, and never more than there are items."""
    return min(wanted or usable_cores(), items)


def on_processes(
    job: Callable[[ItemT], ResultT],
    items: Iterable[ItemT],
    workers: int,
    lost: Callable[[ItemT], ResultT],
) -> Iterator[ResultT]:
    """`lost` gives the result for an item that kills its worker."""
    if workers == 1:
        yield from map(job, items)
        return
    waiting = iter(items)
    under_way: deque[tuple[ItemT, Future[ResultT]]] = deque()
    while True:
        pool = _pool(workers)
        try:
            yield from _in_order(pool, job, waiting, under_way, workers)
            return
        except BrokenExecutor:
            pass
        finally:
            pool.shutdown(cancel_futures=True)
        # A death breaks the whole pool. Each unfinished item gets one more try, alone.
        while under_way:
            item, future = under_way.popleft()
            is_done = future.done() and not future.cancelled() and future.exception() is None
            yield future.result() if is_done else _alone(job, item, lost)


def on_dask(
    job: Callable[[ItemT], ResultT],
    items: Iterable[ItemT],
    cluster: Cluster,
    lost: Callable[[ItemT], ResultT],
) -> Iterator[ResultT]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise ConfigError("--scheduler needs the extra dask: pip install '.[dask]'") from None
    try:
        client = Client(cluster.address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ConfigError(f"cannot reach a Dask scheduler at {cluster.address}: {error}") from None
    with client:
        pool, waiting = client.get_executor(pure=False), iter(items)
        under_way: deque[tuple[ItemT, Future[ResultT]]] = deque()
        while True:
            workers = max(sum(client.nthreads().values()), 8)
            watch = partial(_wait_with_workers, cluster, lambda: bool(client.nthreads()))
            try:
                yield from _in_order(pool, job, waiting, under_way, workers, watch)
                return
            except KilledWorker:  # Dask has already tried it on other workers
                yield lost(under_way.popleft()[0])


def _wait_with_workers(
    cluster: Cluster, has_workers: Callable[[], bool], result: Future[ResultT]
) -> None:
    """Dask itself would wait for ever. The tasks are sent first, since a cluster may start its
    workers only when it has tasks."""
    since = None
    while not wait([result], _PATIENCE).done:
        if has_workers():
            since = None
        elif since is None:
            since = time.monotonic()
            limit = f"{cluster.wait_seconds:g} seconds"
            _LOG.warning(f"the Dask cluster at {cluster.address} has no workers; waiting {limit}")
        elif time.monotonic() - since >= cluster.wait_seconds:
            cure = "start one with 'dask worker', or give a longer --worker-wait"
            raise ConfigError(f"the Dask cluster at {cluster.address} has no workers; {cure}")


def _in_order(
    pool: Executor,
    job: Callable[[ItemT], ResultT],
    waiting: Iterator[ItemT],
    under_way: deque[tuple[ItemT, Future[ResultT]]],
    workers: int,
    watch: Callable[[Future[ResultT]], None] | None = None,
) -> Iterator[ResultT]:
    """If this raises, `under_way` holds every item that was taken and has given no result."""
    while True:
        for item in islice(waiting, max(_AHEAD * workers - len(under_way), 0)):
            under_way.append((item, Future()))
            under_way[-1] = (item, pool.submit(job, item))
        if not under_way:
            return
        if watch:
            watch(under_way[0][1])
        result = under_way[0][1].result()
        under_way.popleft()
        yield result


def _alone(
    job: Callable[[ItemT], ResultT], item: ItemT, lost: Callable[[ItemT], ResultT]
) -> ResultT:
    with _pool(1) as pool:
        try:
            return pool.submit(job, item).result()
        except BrokenExecutor:
            return lost(item)


def _pool(workers: int) -> ProcessPoolExecutor:
    return ProcessPoolExecutor(workers, initializer=_follow_parent)


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and end when it ends, however it does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = multiprocessing.parent_process()
    assert parent

    def watch() -> None:
        parent.join()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
