"""`dilworth reproduce`: the workflow, from an installed package and in any folder."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from dilworth.support.errors import InputError
from dilworth.support.shipped import shipped


def reproduce(
    context: typer.Context,
    quick: Annotated[bool, typer.Option("--quick", help="Run a small grid instead.")] = False,
    cores: Annotated[
        int | None, typer.Option(min=1, help="Cores to use.", show_default="all")
    ] = None,
    directory: Annotated[Path, typer.Option(help="Where results/ and figures/ go.")] = Path(),
    configfile: Annotated[
        Path | None, typer.Option(help="A YAML file whose keys replace the defaults.")
    ] = None,
) -> None:
    """Rerun the papers' experiments, and write the tables, figures and report.

    Running it again resumes an interrupted run. Other arguments go to Snakemake.

    Examples:

    dilworth reproduce --quick

    dilworth reproduce --configfile mine.yaml --directory out real
    """
    if configfile is not None and not configfile.is_file():
        raise InputError(f"{configfile}: no such configuration file")
    files = [shipped("config/quick.yaml")] if quick else []
    files += [configfile.resolve()] if configfile else []
    command = [sys.executable, "-m", "snakemake", *context.args]
    command += ["--snakefile", str(shipped("Snakefile")), "--directory", str(directory.resolve())]
    command += ["--cores", str(cores or "all"), "--rerun-incomplete"]
    command += ["--configfile", *map(str, files)] if files else []
    os.execv(sys.executable, command)
