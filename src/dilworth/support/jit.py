"""The decorators that compile a kernel and cache its machine code."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from dilworth.support.sources import source_digest

Function = TypeVar("Function", bound=Callable[..., Any])

_config: Any = numba.config
_njit: Any = numba.njit


def _cache_folder(module: str) -> Path:
    # numba notices an edit to a kernel's own file, but not to a callee's, nor a change of bounds
    # checking. Both are therefore part of the folder's name.
    home = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
    checked = "-checked" if _config.BOUNDSCHECK else ""
    return Path(_config.CACHE_DIR or home) / "dilworth" / f"{source_digest(module)}{checked}"


def _compile(function: Function, **options: bool) -> Function:
    configured = _config.CACHE_DIR
    try:
        _config.CACHE_DIR = str(_cache_folder(function.__module__))
        return cast(Function, _njit(function, cache=True, nogil=True, **options))
    except RuntimeError:  # there is no folder to write to
        return cast(Function, _njit(function, nogil=True, **options))
    finally:
        _config.CACHE_DIR = configured


def kernel(function: Function) -> Function:
    """Compile on first call, release the GIL, and keep the code in the user's cache folder."""
    return _compile(function)


def subroutine(function: Function) -> Function:
    """A kernel that inner loops call. It may not allocate, so it counts no array references."""
    return _compile(function, _nrt=False)


def inline(function: Function) -> Function:
    """Compile a small helper into each kernel that calls it."""
    return cast(Function, numba.njit(function, inline="always"))
