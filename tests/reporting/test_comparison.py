import csv
import io
from collections import Counter

import pytest

import dilworth as dw
from dilworth.reporting import compare as against_reference
from dilworth.reporting.comparison import compare, comparison_csv
from dilworth.reporting.published import published
from dilworth.reporting.run import Run
from dilworth.support.measurements import Row, write_rows


def cell(method, metric, values, model="erdos_renyi", degree=5):
    rows = [
        Row(
            "counts",
            model,
            5000,
            degree,
            seed,
            method,
            metric,
            value,
            "ok" if value else "timed_out",
        )
        for seed, value in enumerate(values)
    ]
    lines = csv.DictReader(io.StringIO(comparison_csv(compare(Run(rows, {})))))
    key = model, "5000", str(degree), method, metric
    return next(line for line in lines if tuple(line.values())[1:6] == key)


def test_every_published_count_has_a_row_and_none_agrees_unmeasured():
    cells = compare(Run([], {}))
    tables = Counter(c.key.table for c in cells if c.key.is_count)
    assert [tables[f"table{number}"] for number in range(1, 6)] == [168, 168, 12, 72, 72]
    assert Counter(c.verdict for c in cells).keys() == {"not run", "misprint"}
    assert all(c.key in published() for c in cells)


@pytest.mark.parametrize(
    ("method", "metric", "values", "verdict"),
    [
        ("width", "chains", [863], "agrees"),  # 785 is printed, and 10% more is 863.5
        ("width", "chains", [864], "disagrees"),
        ("width", "chains", [850, 950], "agrees"),  # within three standard deviations
        ("width", "chains", [785, None], "not run"),
        ("graph", "transitive_edges", [3612], "agrees"),  # 3440, and 5% more
        ("graph", "transitive_edges", [3613], "disagrees"),
    ],
)
def test_the_tolerance(method, metric, values, verdict):
    assert cell(method, metric, values)["verdict"] == verdict


def test_small_counts_may_be_off_by_three():
    verdicts = [cell("width", "chains", [x], "watts_strogatz_0.3", 10)["verdict"] for x in (7, 8)]
    assert verdicts == ["agrees", "disagrees"]


def test_a_misprint_is_marked_with_its_reason():
    line = cell("graph", "reduced_edges", [16900], "barabasi_albert")
    assert (line["verdict"], line["published"]) == ("misprint", "18921")
    assert line["note"].endswith("which leaves 16921; ours agrees with that")


def test_a_run_is_compared_with_the_reference_by_its_counts_alone(tmp_path, capsys):
    def compare_with(count, time, seed=1):
        for name, figures in {"reference": (7, 1.0, 1), "rows": (count, time, seed)}.items():
            graph = "counts", "m", 9, 2, figures[2], "h3"
            write_rows(
                tmp_path / name,
                [Row(*graph, "chains", figures[0]), Row(*graph, "time_ms", figures[1])],
            )
        spec = {name: tmp_path / name for name in ("rows", "reference")}
        against_reference.job(spec, tmp_path / "out.csv")

    compare_with(7, 99.0)
    assert "All 1 counts" in capsys.readouterr().out
    with pytest.raises(dw.InputError, match="1 of 1 counts differ"):
        compare_with(8, 1.0)
    assert (tmp_path / "out.csv").read_text().endswith("h3,chains,8,7\n")
    with pytest.raises(dw.InputError, match="in common"):
        compare_with(7, 1.0, seed=2)
