"""What every rule runs: ``python -m dilworth.workflow.job MODULE SPEC OUTPUT``.

It calls ``job(spec, output)`` in that module of this package. The specification is JSON.
"""

import gc
import importlib
import json
import os
import sys

from dilworth.support.errors import InputError, LimitError

_THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


def main(module: str, spec: str, output: str, threads: str = "1") -> None:
    # Snakemake sets these to the cores that a job reserves, and a timing job reserves all.
    os.environ.update(dict.fromkeys((*_THREAD_VARIABLES, "RAYON_NUM_THREADS"), "1"))
    os.environ["NUMBA_NUM_THREADS"] = threads
    try:
        importlib.import_module(f"dilworth.{module}").job(json.loads(spec), output)
    except (InputError, LimitError, OSError) as error:
        sys.exit(f"error: {error}")
    gc.freeze()  # or the interpreter spends half a second on its way out, in each of many jobs


if __name__ == "__main__":
    main(*sys.argv[1:])
