"""The benchmark graphs of Yıldırım, Chaoji and Zaki, and the job that fetches their archives."""

import hashlib
import os
from pathlib import Path
from typing import Any

from dilworth.support.atomic import atomic_file
from dilworth.support.errors import InputError

URL = "https://raw.githubusercontent.com/zakimjz/grail/c13a7364fbc185841fc6277cd295acf33a7188f0/Downloads"

SHA256 = {
    "sigmod08.tar.gz": "40e0f0a9ed515af78930501d0287494a95b0cf6efbef13e560a02773d1e72388",
    "sigmod09.tar.gz": "708738332d04078db963bf8fe29428554744a078230bd13b722b862b5a217cfe",
}

MEMBERS = {
    "amaze": "sigmod08/amaze_dag_uniq.gra",
    "agrocyc": "sigmod08/agrocyc_dag_uniq.gra",
    "xmark": "sigmod08/xmark_dag_uniq.gra",
    "mtbrv": "sigmod08/mtbrv_dag_uniq.gra",
    "go": "sigmod09/go_sub_6793.gra",
    "arXiv": "sigmod09/arXiv_sub_6000-1.gra",
    "citeseer": "sigmod09/citeseer_sub_10720.gra",
    "pubmed": "sigmod09/pubmed_sub_9000-1.gra",
    "yago": "sigmod09/yago_sub_6642.gra",
}


def archive_of(graph: str) -> str:
    return MEMBERS[graph].split("/")[0] + ".tar.gz"


def fetch(name: str, sha256: str, url: str, folder: str | None, cache: Path) -> Path:
    """The archive from `folder` if one is named, and otherwise from the cache or the network."""
    import pooch
    import requests

    source = f"{url.rstrip('/')}/{name}"
    if folder:
        path = Path(folder).expanduser() / name
        if not path.is_file():
            raise InputError(f"{name} is not in {folder}; get it from {source} and put it there")
        if hashlib.sha256(path.read_bytes()).hexdigest() != sha256:
            raise InputError(f"{path} does not have the sha256 {sha256}; get it from {source}")
        return path
    try:
        return Path(pooch.retrieve(source, f"sha256:{sha256}", name, cache))
    except requests.HTTPError as error:
        cause = f"the server answered {getattr(error.response, 'status_code', 'with an error')}"
    except requests.RequestException as error:
        cause = f"the connection failed or broke off: {type(error).__name__}"
    except ValueError:
        cause = f"what came does not have the sha256 {sha256}"
    raise InputError(
        f"could not download {source} ({cause}). Put {name} in {cache}, or in a folder named by "
        "DILWORTH_DATA or by `real: folder:` in the configuration"
    )


def job(spec: dict[str, Any], output: str) -> None:
    import pooch

    name, folder = spec["archive"], spec["folder"] or os.environ.get("DILWORTH_DATA")
    path = fetch(name, spec["sha256"], spec["url"] or URL, folder, pooch.os_cache("dilworth"))
    with atomic_file(output) as stream:
        stream.write(path.read_bytes())
