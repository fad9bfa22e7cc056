"""Checks the configuration, so that a mistake gets one clear message before any job starts."""

import difflib
import inspect
import json
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from dilworth.generators import load_generator
from dilworth.support.errors import InputError
from dilworth.support.shipped import shipped

Config = dict[str, Any]

# To JSON Schema 5.0 is an integer, but not to the code that reads it.
_STRICT = jsonschema.Draft202012Validator.TYPE_CHECKER.redefine(
    "integer", lambda _, value: type(value) is int
)
_Validator = jsonschema.validators.extend(jsonschema.Draft202012Validator, type_checker=_STRICT)


def _place(path: Iterable[str | int]) -> str:
    return "".join(f"[{p}]" if isinstance(p, int) else f".{p}" for p in path).lstrip(".")


def _explain(error: Any) -> str:
    if error.validator == "additionalProperties":
        known = list(error.schema["properties"])
        key = next(key for key in error.instance if key not in known)
        close = difflib.get_close_matches(key, known, n=1)
        advice = f"did you mean {close[0]!r}?" if close else f"the keys are {', '.join(known)}"
        return f"unknown key {_place([*error.absolute_path, key])!r}; {advice}"
    if error.validator == "pattern":
        return f"{_place(error.path)}: {error.instance!r} must be {error.schema['description']}"
    return f"{_place(error.absolute_path)}: {error.message}"


def _check_schema(config: Config) -> None:
    schema = yaml.safe_load(shipped("config/config.schema.yaml").read_text(encoding="utf-8"))
    errors = list(_Validator(schema).iter_errors(config))
    if errors:  # a misspelt key also shows as a missing one, so report unknown keys first
        raise InputError(_explain(min(errors, key=lambda e: e.validator != "additionalProperties")))


def _grids(config: Config) -> Iterator[tuple[str, list[int], list[int]]]:
    by_degree, by_size = config["scaling"]["by_degree"], config["scaling"]["by_size"]
    yield "degrees", config["nodes"], config["degrees"]
    yield "scaling.by_degree.degrees", [by_degree["nodes"]], by_degree["degrees"]
    yield "scaling.by_size.degree", by_size["nodes"], [by_size["degree"]]
    for place, grid in [
        ("labelings", config["labelings"]),
        ("labelings.chains", config["labelings"]["chains"]),
        ("peers", config["peers"]),
    ]:
        yield f"{place}.degrees", grid["nodes"], grid["degrees"]
    for number, case in enumerate(config["growth"]["cases"]):
        yield f"growth.cases[{number}].degree", case["nodes"], [case.get("degree", 1)]


def _check_degrees(config: Config) -> None:
    for place, nodes, degrees in _grids(config):
        if 2 * max(degrees) >= min(nodes):
            raise InputError(
                f"{place}: degree {max(degrees)} is impossible with {min(nodes)} nodes; the degree "
                f"is edges per vertex, so it can be at most {(min(nodes) - 1) // 2}"
            )


def _check_model(model: Config, config: Config) -> None:
    generator, params = load_generator(model["generator"]), model.get("params", {})
    try:
        inspect.signature(generator.generate).bind(0, 0, 0, **params)
    except TypeError as error:
        raise InputError(
            f"{model['generator']} cannot be called as f(nodes, degree, seed, **params): {error}"
        ) from None
    for nodes in config["nodes"] if generator.check else []:
        for degree in config["degrees"]:
            try:
                generator.check(nodes, degree, **params)  # type: ignore[misc]
            except (ValueError, TypeError) as error:
                raise InputError(f"at nodes={nodes}, degree={degree}: {error}") from None


def _check_names(config: Config) -> None:
    files = [*config["graphs"], *config["real"]["graphs"]]
    names = Counter([entry["name"] for entry in config["models"] + files] + config["real"]["names"])
    for name, count in names.items():
        if count > 1:
            raise InputError(f"the name {name!r} is given to {count} models or graphs")
    for entry in files:
        if not Path(entry["path"]).is_file():
            raise InputError(f"graph {entry['name']!r}: there is no file {entry['path']}")


def located(path: str, folders: Sequence[Path]) -> str:
    """The path as it is if that exists, and otherwise from the first of `folders` that has it."""
    found = (folder / path for folder in folders if (folder / path).exists())
    return path if Path(path).exists() else str(next(found, path))


def _locate_files(config: Config, folders: Sequence[Path]) -> None:
    for entry in [*config["graphs"], *config["real"]["graphs"]]:
        entry["path"] = located(entry["path"], folders)
    for model in config["models"]:
        file, colon, function = model["generator"].rpartition(":")
        model["generator"] = located(file, folders) + colon + function
    if config["real"]["folder"]:
        config["real"]["folder"] = located(config["real"]["folder"], folders)


def checked(config: Config, folders: Sequence[Path] = ()) -> Config:
    """The configuration as plain JSON data. Raises `InputError` at its first mistake."""
    config = json.loads(json.dumps(config, default=str))
    _check_schema(config)
    _locate_files(config, folders)
    _check_degrees(config)
    _check_names(config)
    for model in config["models"]:
        try:
            _check_model(model, config)
        except InputError as error:
            raise InputError(f"model {model['name']!r}: {error}") from None
    return config
