import json
import subprocess
import sys

import pytest

from odorcase.cli import main
from tests.shared import shared_file
from tests.uploads.sheets import boundary, sheet


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    monkeypatch.setenv("ODORCASE_LANGUAGE", "en")

    def run(data, *words):
        (tmp_path / "sheet.csv").write_bytes(data)
        status = main([str(tmp_path / "sheet.csv") if word == "FILE" else word for word in words])
        return status, *capsys.readouterr()

    return run


def test_check_gives_value_and_limit_in_one_unit(run):
    status, out, _ = run(
        sheet(boundary("トリメチルアミン", "7", "ppb"), boundary(unit="kg")),
        "check",
        "FILE",
        "--intensity",
        "2.5",
        "--json",
    )
    answer = json.loads(out)
    (row,) = answer["rows"]
    assert (row["item"], row["value"], row["limit"], row["verdict"]) == ("trimethylamine", 0.007, 0.005, "exceeds")
    assert (status, [problem["cell"] for problem in answer["problems"]]) == (0, ["G3"])


def test_check_prints_a_table_and_the_problems(run):
    status, out, err = run(sheet(boundary("臭気指数", "<10", ""), boundary(at="")), "check", "FILE", "--index", "12")
    assert (status, out.splitlines()[2].split()[-3:]) == (0, ["<10", "12", "complies"])
    assert "problem: B3" in err


def test_check_judges_an_outlet_from_its_columns(run):
    # A capped outlet's He is its height: 0.108 × 10² × 1 ppm is 10.8 m³N/h, and 3000 ppm of 4000 m³N/h is 12.
    header = "date,kind,item,value,unit,height (m),capped,dry gas flow (m3N/h)"
    _, out, _ = run(
        sheet("2026-06-10,outlet,NH3,3000,ppm,10,yes,4000", header=header),
        "check",
        "FILE",
        "--intensity",
        "2.5",
        "--json",
    )
    (row,) = json.loads(out)["rows"]
    assert (row["value"], row["limit"], row["verdict"]) == (12, 10.8, "exceeds")


@pytest.mark.parametrize(
    ("data", "words", "cause"),
    [
        (sheet(boundary()), ["check", "FILE", "--index", "9"], "from 10 to 21"),
        (sheet(boundary()), ["check", "FILE", "--intensity", "4"], "2.5, 3.0 or 3.5"),
        (sheet(boundary(value="x"), boundary(unit="x")), ["check", "FILE", "--index", "10", "--json"], "G3"),
        (sheet(boundary()), ["read", "weather", "FILE", "--json"], "wind speed"),
        (b"", ["read", "facilities", "/no/such/file"], "cannot be opened"),
    ],
)
def test_refused_input_exits_2_with_the_cause_on_standard_error(run, data, words, cause):
    status, out, err = run(data, *words)
    assert (status, out) == (2, "")
    assert cause in err


def test_read_shows_a_map_and_a_table(run):
    ring = [[139, 35], [139.01, 35], [139.01, 35.01], [139, 35.01], [139, 35]]
    feature = {"type": "Feature", "properties": {"name": "東"}, "geometry": {"type": "Polygon", "coordinates": [ring]}}
    _, out, _ = run(json.dumps(feature).encode(), "read", "areas", "FILE", "--json")
    (row,) = json.loads(out)["rows"]
    assert (row["area_ha"], row["properties"]) == (pytest.approx(0.9128 * 1.1094 * 100, rel=0.005), {"name": "東"})
    _, out, _ = run(sheet(boundary(value="<0.1")), "read", "measurements", "FILE")
    assert out.splitlines()[2].split()[-3:] == ["ammonia", "<0.1", "ppm"]


def test_the_commands_start_without_django():
    modules = (
        "odorcase.cli.check, odorcase.cli.read, apps.dispersion.reader, apps.complaints.reader, apps.facilities.reader"
    )
    subprocess.run([sys.executable, "-c", f"import sys, {modules}; assert 'django' not in sys.modules"], check=True)


@pytest.mark.parametrize(
    ("name", "standard", "verdicts"),
    [
        (
            "substances",
            ["--intensity", "2.5"],
            "exceeds complies complies exceeds undecided exceeds complies no-standard",
        ),
        ("odor-index", ["--index", "12"], "exceeds complies complies exceeds"),
    ],
)
def test_the_reference_sheets(run, name, standard, verdicts):
    _, out, _ = run(shared_file(f"data/measurements/{name}.csv").read_bytes(), "check", "FILE", *standard, "--json")
    assert [row["verdict"] for row in json.loads(out)["rows"]] == verdicts.split()
