# The plan, and the functions that the rules share.

import json
import os
import shlex
import sys
from importlib.metadata import version
from pathlib import Path

from dilworth.experiments.grail import SHA256
from dilworth.reporting.catalogue import FIGURES, STAGES, TABLES
from dilworth.support.errors import InputError
from dilworth.support.shipped import shipped
from dilworth.support.sources import PACKAGE, source_files
from dilworth.workflow.configuration import checked, located
from dilworth.workflow.plan import Plan
from dilworth.workflow.resources import BASE_MB, START_MINUTES, job_resources, source_resources

# Where a relative path may start, if it is not found in the working folder.
FOLDERS = [Path(file).parent for file in workflow.configfiles] + [Path(os.getenv("PWD", "."))]
if os.getenv("DILWORTH_DATA"):
    os.environ.update(DILWORTH_DATA=located(os.getenv("DILWORTH_DATA"), FOLDERS))

try:
    PLAN = Plan(checked(config, FOLDERS))
except InputError as error:
    sys.exit(f"error in the configuration: {error}")

RESULTS = PLAN.results
ENVIRONMENT = shipped("environment.yml")
# Part of each experiment's parameters, so that an upgrade reruns it.
VERSIONS = {name: version(name) for name in ("networkx", "numba", "numpy", "scipy")}
REFERENCE = shipped(f"results/{config['reference']}")
PUBLISHED = sorted(shipped("config/published").glob("*.csv"))
TEMPLATES = sorted((PACKAGE / "reporting" / "templates").glob("*.j2"))


def code(*modules):
    """Snakemake does not see imports, so a job lists the files that it runs as inputs."""
    return sorted({file for module in modules for file in source_files(f"dilworth.{module}")})


def command(target, /, **spec):
    """The command for a module's job, less its output.

    Call it from the wildcards alone: Snakemake ignores a change in a parameter that is derived
    from input or output.
    """
    words = [sys.executable, "-m", "dilworth.workflow.job", target, json.dumps(spec, default=str)]
    return shlex.join(words)


def job_of(wildcards):
    return PLAN.jobs[wildcards.experiment, wildcards.slug]


def source_of(wildcards):
    return PLAN.sources[wildcards.slug]


def stage_rows(stage):
    return f"{RESULTS}/raw/{stage}.csv"


def job_rows(wildcards):
    return [PLAN.rows_file(job) for job in PLAN.stages[wildcards.stage]]


def covered_rows(wildcards):
    return [stage_rows(stage) for stage in covered_stages()]


def table_files(stage):
    return expand(
        f"{RESULTS}/{{name}}.{{ext}}", name=STAGES[stage].tables, ext=["csv", "md", "tex"]
    )


def figure_files(stage):
    return expand(f"{PLAN.figures}/{{name}}.png", name=STAGES[stage].figures)


def covered_stages():
    """The stages that the report covers: those asked for now, and those run before."""
    asked = set(workflow.dag_settings.targets) or {"all"}
    stages = [
        stage
        for stage in STAGES
        if ("all" if stage == "paper" else stage) in asked or Path(stage_rows(stage)).exists()
    ]
    return stages or ["paper"]


def target(stage):
    return [*table_files(stage), *figure_files(stage), f"{RESULTS}/report.html"]


def measurement_inputs(wildcards):
    job = job_of(wildcards)
    return {
        "graph": PLAN.graph_file(job.source),
        "code": code("experiments.measure", f"experiments.{job.module}"),
        "compiled": f"{RESULTS}/compiled/{job.module}",
    }


def measurement_command(wildcards):
    job = job_of(wildcards)
    return command(
        "experiments.measure",
        experiment=job.experiment,
        code=job.module,
        graph=PLAN.graph_file(job.source),
        seeds=job.seeds,
        settings=job.settings,
        versions=VERSIONS,
        **{key: job.source.spec.get(key) for key in ("name", "nodes", "degree")},
    )


def print_verdict():
    verdict = Path(RESULTS, "verdict.txt")
    if verdict.exists() and not set(workflow.dag_settings.targets) & {"rebuild", "compare"}:
        print(f"\n{verdict.read_text(encoding='utf-8')}", file=sys.stderr)
        print(f"The report is {Path(RESULTS, 'report.html').resolve()}", file=sys.stderr)
