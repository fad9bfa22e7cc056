"""Running one piece of work in a child process, under limits of time and memory.

A signal handler cannot interrupt a compiled loop, so the child is left to the kernel: an alarm with
no handler ends it, and so does its parent's death.
"""

import ctypes
import multiprocessing
import resource
import signal
import statistics
import sys
import time
import traceback
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

import psutil
from numba.core import event

from dilworth.support.errors import InputError, LimitError
from dilworth.support.measurements import OK, OUT_OF_MEMORY, TIMED_OUT, TOO_LARGE
from dilworth.support.threads import core_count

_SHORT = 1.0  # seconds; a longer run is made once
_FEWEST_RUNS, _MOST_RUNS, _ENOUGH = 3, 15, 0.2
_NO_ALARM = 0  # for preparing, so that "timed out" always means that the run took that long
_SET_PARENT_DEATH_SIGNAL = 1


class Limits(NamedTuple):
    seconds: float
    memory: int


class Work(NamedTuple):
    """``run(prepare())`` is what is measured. Its result comes back through `summarise`."""

    run: Callable[[Any], Any]
    prepare: Callable[[], Any]
    summarise: Callable[[Any], Any] = lambda result: result


class Outcome(NamedTuple):
    """`peak_bytes` is for the whole process, and `extra_bytes` what `run` added to it."""

    status: str
    result: Any = None
    seconds: float | None = None
    prepare_seconds: float | None = None
    peak_bytes: int | None = None
    extra_bytes: int | None = None


def end_with_parent() -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)


def _peak_bytes() -> int:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit


def _start_memory_count() -> int:
    """Give freed memory back, so that using it again counts, and forget the peak so far."""
    if sys.platform == "linux":
        getattr(ctypes.CDLL(None), "malloc_trim", int)(0)
        try:
            with open("/proc/self/clear_refs", "w") as control:  # noqa: PTH123
                control.write("5")
        except OSError:
            pass
    return _peak_bytes()


def _processor_seconds() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def _timed(call: Callable[[], Any], limit: float, repeat: bool) -> tuple[Any, float]:
    """The result and the median time, less any that numba took to compile or load a kernel.

    On one thread this is processor time, which leaves out what a virtual machine's host takes.
    """
    times: list[float] = []
    while True:
        result = None  # free the last one before the clock starts
        compiling: list[float] = []
        signal.setitimer(signal.ITIMER_REAL, limit)
        with event.install_timer("numba:compiler_lock", compiling.append):
            wall, processor = time.perf_counter(), _processor_seconds()
            result = call()
            processor, wall = _processor_seconds() - processor, time.perf_counter() - wall
        signal.setitimer(signal.ITIMER_REAL, 0)
        times.append(wall - sum(compiling) if compiling or core_count() > 1 else processor)
        enough = len(times) == _MOST_RUNS or (len(times) >= _FEWEST_RUNS and sum(times) > _ENOUGH)
        if not repeat or times[0] > _SHORT or enough:
            return result, statistics.median(times)


def _in_child(work: Work, limits: Limits, repeat: bool, pipe: Connection) -> None:
    end_with_parent()
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    if sys.platform == "linux":
        used, ceiling = psutil.Process().memory_info(), resource.getrlimit(resource.RLIMIT_AS)[1]
        allowed = used.vms + max(limits.memory - used.rss, 0)
        if ceiling == resource.RLIM_INFINITY or allowed < ceiling:
            resource.setrlimit(resource.RLIMIT_AS, (allowed, ceiling))
    try:
        given, prepare_seconds = _timed(work.prepare, _NO_ALARM, repeat)
        before = _start_memory_count()
        result, seconds = _timed(lambda: work.run(given), limits.seconds, repeat)
        peak = _peak_bytes()
        summary = work.summarise(result)
        pipe.send(Outcome(OK, summary, seconds, prepare_seconds, peak, peak - before))
    except LimitError:
        pipe.send(Outcome(TOO_LARGE))
    except MemoryError:
        pipe.send(Outcome(OUT_OF_MEMORY))
    except InputError as error:  # a failed check
        pipe.send(error)
    except Exception:
        pipe.send(traceback.format_exc())


def attempt(work: Work, limits: Limits, repeat: bool = False) -> Outcome:
    """Do the work. Passing a limit is an outcome, and any other failure is raised."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_in_child, args=(work, limits, repeat, sender))
    child.start()
    sender.close()
    try:
        message = receiver.recv()
    except EOFError:
        child.join()
        timed_out = child.exitcode == -signal.SIGALRM
        message = Outcome(TIMED_OUT) if timed_out else f"exit code {child.exitcode}"
    finally:
        child.kill()
        child.join()
        receiver.close()
    if isinstance(message, InputError):
        raise message
    if isinstance(message, str):
        raise RuntimeError(f"a measured method failed: {message}")
    return message
