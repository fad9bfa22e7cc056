"""The file format of a saved index, which docs/library.md describes."""

import json
import math
import zipfile
import zlib
from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dilworth.graph.labels import Labels
from dilworth.reach.methods import SCHEMES, name_of
from dilworth.reach.scheme import Scheme, has_layout, is_within
from dilworth.support.arrays import Vertices
from dilworth.support.atomic import PathLike, atomic_file
from dilworth.support.errors import InputError
from dilworth.support.memory import require_memory

FORMAT = "dilworth-index"
VERSION = 1

_HEADER = "header.json"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, TypeError, RuntimeError)


def _encode(label: Any) -> Any:
    if isinstance(label, np.number | np.bool_):
        label = label.item()
    if label is None or isinstance(label, str | int | float):
        return label
    if isinstance(label, tuple):
        return [_encode(part) for part in label]
    if isinstance(label, frozenset):
        return {"frozenset": sorted(map(_encode, label), key=repr)}
    if isinstance(label, bytes):
        return {"bytes": label.hex()}
    raise InputError(
        f"cannot save the label {label!r:.80} of type {type(label).__name__}; an index is saved "
        "with labels that are text, numbers, bytes, or tuples or frozensets of those"
    )


def _decode(value: Any) -> Hashable:
    if isinstance(value, list):
        return tuple(map(_decode, value))
    if isinstance(value, dict):
        if "bytes" in value:
            return bytes.fromhex(value["bytes"])
        return frozenset(map(_decode, value["frozenset"]))
    return value


def save_arrays(path: PathLike, labels: Labels, rank: Vertices, scheme: Any) -> None:
    members: dict[str, Any] = {
        _HEADER: {"format": FORMAT, "version": VERSION, "method": name_of(scheme)},
        "rank.npy": rank,
        **{f"index/{name}.npy": array for name, array in scheme._asdict().items()},
    }
    if isinstance(labels.values, list):
        members["labels.json"] = list(map(_encode, labels.values))
    else:
        members["labels.npy"] = labels.values
    with atomic_file(path) as stream, zipfile.ZipFile(stream, "w") as archive:
        for name, value in members.items():
            # A bare ZipInfo has a fixed date, so the same index gives the same bytes.
            with archive.open(zipfile.ZipInfo(name), "w", force_zip64=True) as member:
                if isinstance(value, np.ndarray):
                    np.lib.format.write_array(member, value, (1, 0), allow_pickle=False)
                else:
                    member.write(json.dumps(value).encode())


def _read_array(archive: zipfile.ZipFile, name: str) -> NDArray[Any]:
    with archive.open(name) as member:
        np.lib.format.read_magic(member)
        shape, _, dtype = np.lib.format.read_array_header_1_0(member)
        if member.tell() + math.prod(shape) * dtype.itemsize != archive.getinfo(name).file_size:
            raise ValueError(f"{name} is not of the size that it declares")
        member.seek(0)
        array = np.lib.format.read_array(member, allow_pickle=False)
    return np.ascontiguousarray(array, dtype.newbyteorder("="))


def _read_members(archive: zipfile.ZipFile, method: str) -> tuple[Labels, Vertices, Scheme]:
    kind: Any = SCHEMES[method]
    scheme = kind(*(_read_array(archive, f"index/{name}.npy") for name in kind._fields))
    rank = _read_array(archive, "rank.npy")
    if "labels.json" in archive.namelist():
        labels = Labels(list(map(_decode, json.loads(archive.read("labels.json")))))
    else:
        labels = Labels(_read_array(archive, "labels.npy").astype(np.int64, casting="no").ravel())
    fits = has_layout(rank, np.int32, len(labels)) and is_within(rank, len(labels))
    if not (fits and scheme.is_sound(int(rank.max(initial=-1)) + 1)):
        raise ValueError("its arrays do not fit together")
    return labels, rank, scheme


def load_arrays(path: PathLike) -> tuple[Labels, Vertices, Scheme]:
    try:
        stream = open(path, "rb")  # noqa: PTH123, SIM115 (closed by the `with` below)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    with stream:
        if stream.read(30 + len(_HEADER))[30:] != _HEADER.encode():  # the first member's name
            raise InputError(f"{path} is not an index saved by dilworth")
        try:
            with zipfile.ZipFile(stream) as archive:
                size = sum(member.file_size for member in archive.infolist())
                require_memory(size, f"the index in {path}", "build one with method='bfl'")
                header = json.loads(archive.read(_HEADER))
                if header["format"] != FORMAT:
                    raise InputError(f"{path} is not an index saved by dilworth")
                if header["version"] != VERSION or header["method"] not in SCHEMES:
                    raise InputError(
                        f"{path} is a {header['method']!r} index of format version "
                        f"{header['version']}, which needs a newer dilworth"
                    )
                return _read_members(archive, header["method"])
        except InputError:
            raise
        except (*_DAMAGE, OSError) as error:
            raise InputError(f"{path} is cut off or damaged ({error})") from None
