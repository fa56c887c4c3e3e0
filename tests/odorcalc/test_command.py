import io
import json
import subprocess
import sys

import pytest

from odorcalc import CALCULATIONS
from odorcase.cli import main
from tests.shared import shared_file

GOOD = {"substance": "hydrogen-sulfide", "boundary_ppm": 0.02, "flow_m3_s": 0.01}
EXACT_FIELDS = {"limit_mg_l", "limit_index", "index"}
WITHOUT_CASES = {
    "verdict",
    "emission-estimate",
    "compliance-advice",
    "air-or-water",
    "unit-conversion",
    "likely-sources",
}


@pytest.fixture
def calc(monkeypatch, capsys):
    monkeypatch.setenv("ODORCASE_LANGUAGE", "en")

    def run(*words, given=b""):
        raw = given if isinstance(given, bytes) else json.dumps(given).encode()
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(raw)))
        status = main(["calc", *words])
        return status, *capsys.readouterr()

    return run


@pytest.mark.parametrize("name", [name for name in CALCULATIONS if name not in WITHOUT_CASES])
def test_every_reference_case_passes(calc, name):
    cases = json.loads(shared_file(f"cases/{name}.json").read_text())
    status, out, _ = calc(name, given=[case["input"] for case in cases])
    assert status == 0
    for case, result in zip(cases, json.loads(out), strict=True):
        assert ("error" in result) == case.get("refused", False), (case["about"], result)
        for field, value in case.get("expected", {}).items():
            near = (isinstance(value, float) and field not in EXACT_FIELDS) or name == "plume"
            assert result[field] == (pytest.approx(value, rel=1e-4) if near else value), case["about"]


def test_without_a_name_the_names_are_listed(calc):
    assert {"effluent-limit", "period-end"} < set(calc()[1].split())


def test_a_file_is_read_even_with_a_byte_order_mark(calc, tmp_path):
    (tmp_path / "in.json").write_text(json.dumps(GOOD), encoding="utf-8-sig")
    status, out, _ = calc("effluent-limit", str(tmp_path / "in.json"))
    assert (status, json.loads(out)["limit_mg_l"]) == (0, 0.02)


def test_in_an_array_an_error_stands_in_the_place_of_a_refused_input(calc):
    status, out, _ = calc("effluent-limit", given=[GOOD, GOOD | {"flow_m3_s": -1}, 7, GOOD | {"\ud800": 1}])
    results = json.loads(out)
    assert status == 0
    assert ["error" in result for result in results] == [False, True, True, True]
    assert results[1] == {"error": {"field": "flow_m3_s", "message": "Enter a value over 0."}}


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (GOOD | {"flow_m3_s": float("nan")}, "flow_m3_s: NaN"),
        (GOOD | {"flow_m3_s": float("inf")}, "flow_m3_s: NaN and infinity"),
        (GOOD | {"flow_m3_s": True}, "flow_m3_s: Enter a number"),
        (GOOD | {"flow_m3_s": "5 L/s"}, "flow_m3_s: Enter a number"),
        (GOOD | {"flow_m3_s": 10**400}, "flow_m3_s: Too many digits"),
        (GOOD | {"boundary_ppm": 20}, "boundary_ppm: A boundary standard for hydrogen sulfide lies from 0.02 to 0.2"),
        (GOOD | {"substance": "benzene"}, "substance: “benzene” is not"),
        ({"substance": "H2S", "boundary_ppm": 0.02, "flow_m3_h": 1}, "flow_m3_h: No such field"),
        (b'{"flow_m3_s": 1, "flow_m3_s": 2}', "flow_m3_s: This field is given twice"),
        (b'{"flow_m3_s": 1e99999999999999999999999}', "too many digits"),
        pytest.param(b"[" * 100_000, "nested too deeply", id="deep"),
        (b'{"substance":', "line 1, column 14"),
        (b"", "not JSON"),
        ('{"substance": "硫化水素"}'.encode("cp932"), "UTF-8"),
        (GOOD | {"substance": "\ud800"}, "not valid Unicode"),
        (b"null", "Give a JSON object"),
    ],
)
def test_bad_input_is_refused_with_its_field_and_reason(calc, given, cause):
    status, out, err = calc("effluent-limit", given=given)
    assert (status, out) == (2, "")
    assert cause in err


def test_oversized_input_is_refused(calc):
    assert "over 32 MB" in calc("effluent-limit", given=b" " * (32 * 2**20 + 1))[2]


def test_an_unknown_name_or_file_is_refused(calc, tmp_path):
    assert calc("effluent")[0] == calc("effluent-limit", str(tmp_path / "none.json"))[0] == 2


def test_a_refusal_speaks_the_users_language(calc, monkeypatch):
    monkeypatch.setenv("ODORCASE_LANGUAGE", "ja")
    assert "数値で入力してください" in calc("effluent-limit", given=GOOD | {"flow_m3_s": "x"})[2]


@pytest.mark.parametrize("name", CALCULATIONS)
def test_each_input_has_a_schema_that_forbids_unknown_fields(calc, name):
    assert json.loads(calc(name, "--schema")[1])["additionalProperties"] is False


def test_the_command_starts_without_the_heavy_libraries():
    probe = "import sys, odorcase.cli.calc; print({'django', 'numpy', 'scipy', 'holidays'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", probe], capture_output=True, text=True).stdout == "set()\n"
