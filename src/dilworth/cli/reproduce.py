"""`dilworth reproduce`: the workflow, from an installed package and in any folder."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from dilworth.support.errors import InputError
from dilworth.support.shipped import shipped


def _take_lock(directory: Path) -> bool:
    """Hold a lock that, unlike Snakemake's own, ends with a killed run. False if there is none."""
    import fcntl

    (directory / ".snakemake").mkdir(parents=True, exist_ok=True)
    lock = os.open(directory / ".snakemake" / "dilworth.lock", os.O_CREAT | os.O_RDWR)
    try:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise InputError(f"another run is still working in {directory.resolve()}") from None
    except OSError:  # some network file systems
        return False
    os.set_inheritable(lock, True)
    return True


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
    command += ["--nolock"] if _take_lock(directory) else []
    command += ["--configfile", *map(str, files)] if files else []
    os.execv(sys.executable, command)
