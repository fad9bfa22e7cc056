import re
import tomllib

import pytest
import yaml
from snakemake.utils import update_config

import dilworth as dw
from dilworth.experiments.collect import provenance
from dilworth.experiments.grail import MEMBERS
from dilworth.experiments.growth import FUNCTIONS, READERS
from dilworth.generators.shape import SHAPES
from dilworth.support.shipped import shipped
from dilworth.workflow.configuration import checked
from dilworth.workflow.plan import Plan
from dilworth.workflow.resources import job_resources, source_resources


def load(name):
    return yaml.safe_load(shipped(name).read_text(encoding="utf-8"))


def configured(text):
    config = load("config/config.yaml")
    update_config(config, yaml.safe_load(text))
    return checked(config)


@pytest.mark.parametrize(("name", "graphs"), [("config", 8), ("quick", 4), ("large", 9)])
def test_the_shipped_configurations_make_plans(name, graphs):
    plan = Plan(configured(shipped(f"config/{name}.yaml").read_text(encoding="utf-8")))
    assert len(plan.stages["scaling"]) == graphs
    asked = [*map(job_resources, plan.jobs.values()), *map(source_resources, plan.sources.values())]
    assert all(500 < megabytes < 32_000 and minutes >= 5 for megabytes, minutes in asked)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("degree: [5]", "unknown key 'degree'; did you mean 'degrees'?"),
        ("peers: {limit: 3}", "unknown key 'peers.limit'"),
        ("models: [{name: a, generater: b}]", "'models[0].generater'; did you mean 'generator'?"),
        ("nodes: [100.0]", "nodes[0]: 100.0 is not of type 'integer'"),
        ("seeds: [1, 1]", "seeds: [1, 1] has non-unique"),
        ("run: reference", "run: 'reference' must be a folder name"),
        ("run: ../x", "must be a folder name"),
        ("{nodes: [100], degrees: [50]}", "degree 50 is impossible with 100 nodes"),
        ("scaling: {by_size: {nodes: [4]}}", "scaling.by_size.degree: degree 5 is impossible"),
        ("models: [{name: a, generator: erdos}]", "model 'a': unknown generator 'erdos'"),
        ("models: [{name: a, generator: 'no.py:f'}]", "there is no Python file no.py"),
        (
            "models: [{name: a, generator: watts_strogatz}]",
            "missing a required argument: 'rewiring'",
        ),
        ("models: [{name: a, generator: layered, params: {layers: 1}}]", "layers must be from 2"),
        ("models: [{name: go, generator: uniform}]", "the name 'go' is given to 2"),
        ("graphs: [{name: a, path: none.csv}]", "graph 'a': there is no file none.csv"),
    ],
)
def test_a_mistake_gets_one_clear_message(text, message):
    with pytest.raises(dw.InputError, match=re.escape(message)):
        configured(text)


def test_names_that_differ_get_files_that_differ():
    names = ["a b", "a_b", "A b", "a/b", "{a}b"]
    models = [{"name": name, "generator": "uniform"} for name in names]
    plan = Plan(configured(yaml.safe_dump({"models": models, "nodes": [50], "degrees": [2]})))
    slugs = {job.source.slug.lower() for job in plan.stages["paper"]}
    assert len(slugs) == len(names)
    assert all(re.fullmatch(r"models/[\w.-]+", slug) for slug in slugs)


def test_a_generator_is_found_beside_the_configuration_and_depends_on_what_it_imports(tmp_path):
    (tmp_path / "my_helper.py").write_text("def model(nodes, degree, seed): ...")
    (tmp_path / "my_file.py").write_text("from my_helper import model")
    config = load("config/config.yaml") | {
        "models": [{"name": "m", "generator": "my_file.py:model"}]
    }
    source = Plan(checked(config, [tmp_path])).stages["paper"][0].source
    assert source.inputs == [tmp_path / "my_file.py", tmp_path / "my_helper.py"]


def test_the_schema_lists_what_the_code_has():
    schema = load("config/config.schema.yaml")
    case = schema["properties"]["growth"]["properties"]["cases"]["items"]["properties"]
    assert set(case["shape"]["enum"]) == {"uniform", *SHAPES}
    assert set(case["functions"]["items"]["enum"]) == {*FUNCTIONS, *READERS}
    assert set(schema["$defs"]["real"]["items"]["enum"]) == set(MEMBERS)


def test_provenance_names_no_folder(tmp_path):
    record = provenance({"real": {"folder": str(tmp_path / "data")}, "run": "x"}, [])
    assert record["configuration"] == {"real": {"folder": ".../data"}, "run": "x"}


def test_the_lock_pins_every_dependency_and_conda_uses_it():
    project = tomllib.loads(shipped("pyproject.toml").read_text(encoding="utf-8"))["project"]
    lock = shipped("requirements.lock").read_text(encoding="utf-8")
    wanted = project["dependencies"] + [
        r for extra in project["optional-dependencies"].values() for r in extra
    ]
    assert {re.match(r"[\w-]+", r)[0] for r in wanted} <= set(
        re.findall(r"^([\w-]+)==", lock, re.M)
    )
    assert "://" not in lock
    assert {"pip": ["-r requirements.lock", "-e ."]} in load("environment.yml")["dependencies"]
