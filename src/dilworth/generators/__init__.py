"""Random models of DAGs. Every file here is one, under the file's name.

A model has ``generate(nodes, degree, seed, **params)``, which returns a networkx graph or an (m, 2)
array. It may also have ``check(nodes, degree, **params)``, which raises ValueError for arguments
that it cannot meet, and ``known_width(nodes, degree, **params)``, which each run then verifies.
"""

import importlib
import importlib.util
import pkgutil
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from dilworth.support.errors import InputError
from dilworth.support.sources import source_files


class Generator(NamedTuple):
    generate: Callable[..., Any]
    files: list[Path]
    check: Callable[..., None] | None = None
    known_width: Callable[..., int] | None = None


def built_in() -> list[str]:
    return sorted(module.name for module in pkgutil.iter_modules(__path__))


def _loaded_from(folder: Path) -> list[Path]:
    """The files of the modules that were imported from this folder."""
    return [
        Path(file)
        for name, module in list(sys.modules.items())
        if isinstance(file := getattr(module, "__dict__", {}).get("__file__"), str)
        and any(Path(file).is_relative_to(folder / (name.split(".")[0] + x)) for x in ("", ".py"))
    ]


def _from_file(file: Path, function: str) -> Generator:
    spec = importlib.util.spec_from_file_location(f"_generator_{file.stem}", file)
    if not file.is_file() or spec is None or spec.loader is None:
        raise InputError(f"there is no Python file {file}")
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    if str(file.parent.resolve()) not in sys.path:
        sys.path.append(str(file.parent.resolve()))  # so that it can import its neighbours
    try:
        spec.loader.exec_module(module)
    except Exception as error:
        raise InputError(f"loading {file} raised {type(error).__name__}: {error}") from None
    if not callable(getattr(module, function, None)):
        raise InputError(f"{file} has no function {function!r}")
    return Generator(
        getattr(module, function), sorted({file, *_loaded_from(file.parent.resolve())})
    )


def load_generator(name: str) -> Generator:
    """A built-in model by its name, or a user's as ``file.py:function``."""
    if ":" in name:
        file, function = name.rsplit(":", 1)
        return _from_file(Path(file), function)
    if name not in built_in():
        raise InputError(
            f"unknown generator {name!r}; choose from {', '.join(built_in())}, "
            "or name your own as file.py:function"
        )
    module = importlib.import_module(f"{__name__}.{name}")
    optional = (getattr(module, hook, None) for hook in ("check", "known_width"))
    return Generator(module.generate, source_files(module.__name__), *optional)
