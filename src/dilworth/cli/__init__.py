"""The `dilworth` command. Nothing here imports numpy or numba until a command runs."""

from dilworth.cli.app import main

__all__ = ["main"]
