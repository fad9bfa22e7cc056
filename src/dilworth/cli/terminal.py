"""Results on standard output, notices on standard error, and signals."""

import json
import re
import signal
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import IO, Any

from dilworth.support.atomic import atomic_file

STANDARD = "-"

_PATIENCE = 2.0  # seconds
_KEYWORD = re.compile(
    r"(?:(?<=pass )|(?<=or )|(?<=with )|(?<=use ))"
    r"(condense|format|method|header|comments|delimiter|encoding|orient|skip_lines)='?(\w+)'?"
)


def _as_flag(keyword: re.Match[str]) -> str:
    name, value = keyword[1].replace("_", "-"), keyword[2]
    return {"True": f"--{name}", "False": f"--no-{name}"}.get(value, f"--{name} {value}")


def say(message: str) -> None:
    """Print on standard error, with each keyword argument that it advises as a flag."""
    if sys.stderr is not None:
        print(f"dilworth: {_KEYWORD.sub(_as_flag, message)}", file=sys.stderr, flush=True)


class _Progress:
    """Names the step under way, on a terminal only, once that step has taken a while."""

    def __init__(self) -> None:
        self._timer: threading.Timer | None = None

    def start(self, step: str) -> None:
        self.stop()
        if sys.stderr is not None and sys.stderr.isatty():
            self._timer = threading.Timer(_PATIENCE, say, [f"{step} ..."])
            self._timer.daemon = True
            self._timer.start()

    def stop(self) -> None:
        if self._timer is not None:
            self._timer.cancel()


progress = _Progress()


def stop_on_signals() -> None:
    """Let Ctrl-C and a closed pipe end the process at once. No handler runs in a compiled loop."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)


@contextmanager
def tidy_on_signals() -> Iterator[None]:
    """While a file is being written, unwind on a signal, so that no partial file is left."""
    stops = [s for s in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(s) is signal.SIG_DFL]
    for stop in stops:
        signal.signal(stop, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        for stop in stops:
            signal.signal(stop, signal.SIG_DFL)


def announce_compiling() -> None:
    """Say so, once, if numba finds no code in its cache."""
    from numba.core import event

    class Announcer(event.Listener):
        said = False

        def on_start(self, _: Any) -> None:
            if not self.said:
                self.said = True
                say("compiling, which later runs will not need to do")

        def on_end(self, _: Any) -> None:
            pass

    event.register("numba:compile", Announcer())


@contextmanager
def standard_output() -> Iterator[IO[bytes]]:
    """A buffered stream of its own, so that a failed write is raised here and not at exit."""
    progress.stop()
    with open(1, "wb", closefd=False) as stream:
        yield stream


def print_lines(lines: Iterable[str], output: str) -> None:
    """Write UTF-8, whatever the locale, to standard output or atomically to a file."""
    with tidy_on_signals(), standard_output() if output == STANDARD else atomic_file(output) as out:
        out.writelines(f"{line}\n".encode(errors="backslashreplace") for line in lines)


def print_json(value: Any, output: str) -> None:
    print_lines([json.dumps(value, ensure_ascii=False, default=str)], output)


def tabbed(names: Iterable[Any]) -> str:
    """Names on one line. One that holds a tab, a line end or a quote is quoted as in CSV."""
    texts = map(str, names)
    return "\t".join(
        '"' + text.replace('"', '""') + '"' if re.search(r'[\t\r\n"]|\A\Z', text) else text
        for text in texts
    )
