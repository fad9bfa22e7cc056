"""Any file as UTF-8 text: the one place that opens, unpacks and decodes input."""

import codecs
import gzip
import io
import os
import re
import warnings
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import IO

from dilworth.formats.options import Options
from dilworth.graph.edge_list import MAX_SIZE
from dilworth.support.atomic import PathLike
from dilworth.support.errors import InputError, LimitError
from dilworth.support.memory import require_memory

MAX_NESTING = 200
MAX_EXPANSION = 250
"""A gzip file may unpack to this many times its size, or to `_ANY_EXPANSION` bytes."""

_ANY_EXPANSION = 2**25
_CHUNK = 2**24
_HEAD = 2**16
_MEMORY_A_BYTE = 4
_MEMORY_A_VERTEX = 128
_MORE_MEMORY = "free some memory, or raise DILWORTH_MEMORY"

_MARKS = (  # UTF-32's little-endian mark begins with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(
    rb"""\A\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)|\bcharset\s*=\s*"?(latin-?1|iso-8859-1)""",
    re.IGNORECASE,
)
_PACKED = re.compile(
    rb"(?P<zip>PK\x03\x04)|(?P<bzip2>BZh\d1AY&SY)|(?P<xz>\xfd7zXZ)"
    rb"|(?P<zstd>\x28\xb5\x2f\xfd)|(?P<tar>.{257}ustar[ \0])",
    re.DOTALL,
)
LINE_END = re.compile(r"\r\n?|\n")


def notice(message: str) -> None:
    """Tell the caller of a guess or a loss. The command line prints these on standard error."""
    warnings.warn(message, stacklevel=2)


@dataclass(frozen=True)
class Source:
    """A file's name for messages, its content in UTF-8, and how the caller wants it read."""

    name: str
    data: bytes
    options: Options

    @cached_property
    def text(self) -> str:
        return self.data.decode()

    @cached_property
    def head(self) -> str:
        """The first whole lines: enough to tell a format or a header by."""
        if len(self.data) <= _HEAD:
            return self.text
        end = max(self.data.rfind(b"\n", 0, _HEAD), self.data.rfind(b"\r", 0, _HEAD)) + 1
        return self.data[: end or _HEAD].decode(errors="ignore")

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line with its number, without the blanks around it."""
        stream = io.TextIOWrapper(io.BytesIO(self.data), "utf-8")
        return enumerate(map(str.strip, stream), 1)

    def line_at(self, position: int) -> int:
        """The number of the line that holds this position of `text`."""
        return len(LINE_END.findall(self.text, 0, position)) + 1

    def place(self, line: int | None) -> str:
        return self.name if line is None else f"{self.name}, line {line}"

    def error(self, line: int | None, cause: str) -> InputError:
        return InputError(f"{self.place(line)}: {cause}")

    def notice(self, line: int | None, cause: str) -> None:
        notice(f"{self.place(line)}: {cause}")

    def undirected(self, line: int | None, sign: str) -> None:
        """Refuse a file that `sign` shows to be undirected, unless the caller has it oriented."""
        if not self.options.orient:
            raise self.error(
                line,
                f"the graph is undirected ({sign}); "
                "pass orient=True to point each edge from its lower vertex to its higher",
            )

    def too_deep(self, line: int) -> LimitError:
        return LimitError(f"{self.place(line)}: nested more than {MAX_NESTING} levels deep")

    def check_declared(self, line: int, vertices: int, edges: int = 0) -> None:
        """Refuse the sizes in a header before anything is allocated for them."""
        for count, what in ((vertices, "vertices"), (edges, "edges")):
            if count > MAX_SIZE:
                cause = f"{count:,} {what} are declared, and the limit is {MAX_SIZE:,}"
                raise LimitError(f"{self.place(line)}: {cause}")
        what = f"{self.place(line)}: a graph of {vertices:,} vertices"
        require_memory(vertices * _MEMORY_A_VERTEX, what, _MORE_MEMORY)


def _drain(stream: IO[bytes] | gzip.GzipFile, name: str, packed_size: int | None = None) -> bytes:
    chunks, size = [], 0
    while chunk := stream.read(_CHUNK):
        if isinstance(chunk, str):
            raise InputError(f"{name} is open as text; open it in binary mode")
        chunks.append(chunk)
        size += len(chunk)
        if packed_size is not None and size > max(_ANY_EXPANSION, MAX_EXPANSION * packed_size):
            raise LimitError(
                f"{name} unpacks to more than {MAX_EXPANSION} times its size; "
                "if you trust it, unpack it first"
            )
        require_memory(_MEMORY_A_BYTE * size, f"reading {name}", _MORE_MEMORY)
    return b"".join(chunks)


def _unpacked(data: bytes, name: str) -> bytes:
    if data.startswith(b"\x1f\x8b"):
        try:
            data = _drain(gzip.GzipFile(fileobj=io.BytesIO(data)), name, len(data))
        except (EOFError, OSError, zlib.error) as error:
            raise InputError(f"{name}: the gzip data is cut off or damaged ({error})") from None
    if packed := _PACKED.match(data):
        advice = "unpack it, or save a spreadsheet as CSV" if packed["zip"] else "unpack it first"
        raise InputError(f"{name} is a {packed.lastgroup} file; {advice}")
    return data


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:4096]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) // 8 + 4 * min(even, odd):  # ASCII's empty high bytes
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _declared_encoding(data: bytes) -> str | None:
    found = _DECLARED.search(data, 0, _HEAD)
    try:
        encoding = found and Options(encoding=(found[1] or found[2]).decode()).encoding
    except InputError:
        return None
    # A declaration that could be read as ASCII is out of date if it says UTF-16.
    return None if not encoding or encoding.lower().startswith("utf") else encoding


def _undecodable(name: str, error: UnicodeDecodeError, encoding: str) -> str:
    before = error.object[: error.start].decode(encoding, "replace")
    line = len(LINE_END.findall(before)) + 1
    return f"{name}, line {line}: byte 0x{error.object[error.start]:02X} is not {encoding}"


def _as_utf8(data: bytes, name: str, encoding: str | None) -> bytes:
    encoding = encoding or _marked_encoding(data)
    if encoding is None:
        if b"\0" in data or data.isascii():
            return data
        with suppress(UnicodeDecodeError):  # an editor converts a file but not its declaration
            return data.decode().encode()
        encoding = _declared_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        fault = _undecodable(name, error, encoding or "UTF-8")
        text = data.decode("cp1252", "replace")
        partly_utf8 = not data.decode(errors="ignore").isascii()
        if encoding or partly_utf8 or "\ufffd" in text:
            raise InputError(f"{fault}; pass encoding=NAME to say what the file is in") from None
        notice(f"{fault}, so the file was read as Windows-1252; pass encoding=NAME for another")
    return text.lstrip("\ufeff").encode()


def _without_first_lines(data: bytes, count: int) -> bytes:
    """Blank the lines, so that the rest keep their numbers."""
    if count == 0:
        return data
    lines = re.split(rb"\r\n?|\n", data, maxsplit=min(count, len(data)))
    return b"\n" * count + lines[-1] if len(lines) > count else b""


def load(file: PathLike | IO[bytes], options: Options) -> Source:
    """Read a path, or a binary file that is already open."""
    if isinstance(file, str | os.PathLike):
        name = os.fspath(file)
        try:
            with Path(name).open("rb") as stream:
                size = os.fstat(stream.fileno()).st_size  # 0 for a pipe
                require_memory(_MEMORY_A_BYTE * size, f"reading {name}", _MORE_MEMORY)
                data = stream.read(size) + _drain(stream, name)
        except OSError as error:
            raise InputError(f"{name}: {error.strerror}") from None
    elif hasattr(file, "read"):
        given = getattr(file, "name", None)
        name = given if given and isinstance(given, str) else "<input>"
        data = _drain(file, name)
    else:
        raise InputError(f"expected a path or a binary file, not {type(file).__name__}")
    data = _as_utf8(_unpacked(data, name), name, options.encoding)
    if b"\0" in data:
        line = data.count(b"\n", 0, data.index(0)) + 1
        cause = "a NUL byte is not text; pass encoding=NAME if the file is in a wide encoding"
        raise InputError(f"{name}, line {line}: {cause}")
    data = data.removesuffix(b"\x1a")  # the end mark that `copy` adds on Windows
    return Source(name, _without_first_lines(data, options.skip_lines), options)
