"""The real workflow on a tiny configuration, in a copy of the project whose path has spaces."""

import contextlib
import csv
import html
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time

import pytest

from dilworth.support.measurements import read_rows
from dilworth.support.shipped import ROOT

NAME = '=<b>&"50%" $x_{1}$ `id` \\ | 日本'
PAPER_MODEL = {"name": "erdos_renyi", "generator": "erdos_renyi"}
CONFIG = {
    "run": "tiny",
    "nodes": [60],
    "degrees": [3],
    "seeds": [1, 2],
    "models": [PAPER_MODEL, {"name": NAME, "generator": "planted_width", "params": {"width": 5}}],
    "graphs": [{"name": "my file", "path": "my graph.csv"}],
}
EXPERIMENT_RULES = ("make_graph", "count_graph", "time_graph")


class Project:
    def __init__(self, folder):
        self.folder, self.results = folder, folder / "results" / "tiny"
        self.environment = os.environ | {
            "PYTHONPATH": str(folder / "src"),
            "NUMBA_BOUNDSCHECK": "0",
        }

    def command(self, *arguments, **changes):
        (self.folder / "tiny.yaml").write_text(json.dumps(CONFIG | changes))
        return [
            sys.executable,
            "-m",
            "dilworth.cli",
            "reproduce",
            "--configfile=tiny.yaml",
            *arguments,
        ]

    def run(self, *arguments, succeeds=True, **changes):
        done = subprocess.run(
            self.command(*arguments, **changes),
            cwd=self.folder,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        assert (done.returncode == 0) == succeeds, done.stdout
        return done.stdout

    def planned(self, **changes):
        """The first output of each job that would run, by rule."""
        jobs = {}
        pattern = r"^(?:local)?rule (\w+):\n(?:    input: .*\n)?    output: ([^,\n]+)"
        for rule, output in re.findall(pattern, self.run("--dry-run", **changes), re.MULTILINE):
            jobs.setdefault(rule, []).append(output)
        return jobs

    @contextlib.contextmanager
    def edited(self, name):
        file = self.folder / "src" / "dilworth" / name
        text, before = file.read_bytes(), file.stat()
        file.write_bytes(text + b"# an edit\n")
        yield
        file.write_bytes(text)
        os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))

    def counts(self, run="tiny"):
        rows = read_rows(self.folder / "results" / run / "measurements.csv")
        return [row for row in rows if not row.metric.endswith("_ms")]

    def text(self, name):
        return (self.results / name).read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("a project with spaces"))
    for name in ("src", "config"):
        shutil.copytree(ROOT / name, project.folder / name)
    for name in ("Snakefile", "environment.yml"):
        shutil.copy(ROOT / name, project.folder)
    (project.folder / "my graph.csv").write_text("from,to\na,b\nb,a\nb,c\na,d\nd,e\na,e\n")
    project.output = project.run("--cores=2")
    return project


def test_it_ends_with_the_verdict_and_where_the_report_is(project):
    assert project.text("verdict.txt") in project.output
    assert f"The report is {project.results / 'report.html'}" in project.output
    for number in range(1, 10):
        figure = project.folder / "figures" / "tiny" / f"figure{number}"
        assert figure.with_suffix(".png").read_bytes().startswith(b"\x89PNG")
        assert figure.with_suffix(".pdf").read_bytes().startswith(b"%PDF")


def test_the_tables_hold_the_measurements(project):
    table = list(csv.reader(project.text("table1.csv").splitlines()))
    assert table[0] == ["model", "nodes", "Method", "d = 3"]
    assert [f"'{NAME}", "60", "Width", "5"] in table
    files = {
        tuple(row[:2]): row[2] for row in csv.reader(project.text("graph_files.csv").splitlines())
    }
    assert (files["Size", "Vertices"], files["Size", "E_tr"], files["Chains", "Width"]) == (
        "4",
        "1",
        "2",
    )


def test_the_report_is_self_contained_and_names_stay_text(project):
    page = project.text("report.html")
    assert "=<b>&" not in page
    assert f"{NAME}, n = 60 (not published)" in html.unescape(page)
    assert all(
        link.startswith(("#", "data:")) for link in re.findall(r'(?:href|src)="([^"]*)', page)
    )
    assert re.findall(r'<h2 id="(\w+)"', page) == [
        "verdict",
        "claims",
        "tables",
        "figures",
        "provenance",
    ]
    assert str(project.folder) not in page + project.text("provenance.json")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_compiles(project, tmp_path):
    files = [*project.results.glob("*.tex"), *(ROOT / "results" / "reference").glob("*.tex")]
    assert len(files) >= 9
    for file in files:
        command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", file]
        done = subprocess.run(
            command, cwd=tmp_path, capture_output=True, text=True, errors="replace"
        )
        assert done.returncode == 0, done.stdout[-1500:]


def test_snakemakes_own_report_has_captions(project):
    project.run("--report", "snakemake.html")
    assert "The width of each model" in (project.folder / "snakemake.html").read_text(
        encoding="utf-8"
    )


def test_a_second_run_does_nothing(project):
    assert "Nothing to be done" in project.run()


def test_editing_an_algorithm_reruns_what_depends_on_it(project):
    with project.edited("chains/concatenation.py"):
        jobs = project.planned()
    assert (len(jobs["count_graph"]), len(jobs["time_graph"])) == (5, 3)
    assert "compile_kernels" in jobs
    assert "make_graph" not in jobs
    with project.edited("closure/search.py"):
        jobs = project.planned()
    assert [rule for rule in EXPERIMENT_RULES if rule in jobs] == ["time_graph"]


def test_a_changed_setting_reruns_the_experiments_that_take_it(project):
    jobs = project.planned(timing_seeds=2)
    assert [rule for rule in EXPERIMENT_RULES if rule in jobs] == ["time_graph"]


def test_editing_a_figure_reruns_no_experiment(project):
    with project.edited("reporting/figures/tang.py"):
        jobs = project.planned()
    assert jobs.keys() == {"draw_figure", "write_report"}
    assert jobs["draw_figure"] == ["figures/tiny/reduction_methods.png"]


@pytest.mark.parametrize(
    ("change", "mark"),
    [
        ({"degrees": [3, 4]}, "-60-4."),
        ({"models": [*CONFIG["models"], {"name": "new", "generator": "layered"}]}, "/new-60-3."),
    ],
)
def test_a_new_degree_or_model_runs_only_its_own_graphs(project, change, mark):
    jobs = project.planned(**change)
    assert all(mark in output for rule in EXPERIMENT_RULES for output in jobs[rule])


def test_a_mistake_in_the_configuration_stops_it_before_any_job(project):
    output = project.run(succeeds=False, sedes=[1])
    assert "error in the configuration: unknown key 'sedes'; did you mean 'seeds'?" in output
    assert "Traceback" not in output
    assert "Building DAG" not in output


def test_a_generator_that_fails_is_named(project):
    (project.folder / "mine.py").write_text("def broken(nodes, degree, seed):\n    return {}[3]\n")
    model = {"name": "mine", "generator": "mine.py:broken"}
    target = "results/bad/graphs/models/mine-60-3.npz"
    output = project.run(target, succeeds=False, run="bad", models=[model])
    assert (
        "model 'mine' at nodes=60, degree=3: the generator mine.py:broken raised KeyError" in output
    )


def test_a_killed_run_resumes_on_one_core_to_the_same_counts(project):
    arguments = "--cores=1", "results/killed/measurements.csv"
    first_rows = project.folder / "results" / "killed" / "raw" / "counts"
    with subprocess.Popen(
        project.command(*arguments, run="killed"),
        cwd=project.folder,
        env=project.environment,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    ) as running:
        while running.poll() is None and not any(first_rows.rglob("*.csv")):
            time.sleep(0.02)
        os.killpg(running.pid, signal.SIGKILL)
    assert not (project.folder / arguments[1]).exists()
    project.run(*arguments, run="killed")
    assert project.counts("killed") == project.counts()
