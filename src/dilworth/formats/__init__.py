"""Graph files: one module a format, and one table of them in `registry`."""

from dilworth.formats.files import read, write

__all__ = ["read", "write"]
