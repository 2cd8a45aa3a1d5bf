import json
import subprocess
import sys

import pandas as pd
import pytest
from support import ROOT, command, greensboro, rough_minutes

import thermonet as tn
from thermonet.cli import terminal

DEMO = ROOT / "scenarios/rack_year.yaml"
SCENARIO = "module: thin_film\nmounting: {name: rack, tilt: 20}\nweather: weather.csv\n"


@pytest.fixture
def scenario(write, tmp_path):
    rough_minutes(30).to_csv(tmp_path / "weather.csv")
    return write(SCENARIO)


def test_the_demo_prints_what_python_computes(capsys):
    result = tn.simulate(tn.mount("glass_backsheet", tilt=30, azimuth=180), greensboro())
    code, out, _ = command(capsys, "run", DEMO)
    assert code == 0
    for figure in (
        result.power.sum() / 1000,
        result.temp_cell.max(),
        result.temp_cell.quantile(0.98),
    ):
        assert f"{figure:.1f}" in out
    assert all(word in out for word in ("8,760 rows", "sky", "Notes"))


def test_csv_and_json(capsys, scenario, tmp_path):
    expected = tn.load_scenario(scenario).run()
    _, out, _ = command(capsys, "run", scenario, "--out", tmp_path / "r.csv", "--json")
    assert json.loads(out)["temp_cell_max"] == pytest.approx(expected.temp_cell.max())
    table = pd.read_csv(tmp_path / "r.csv", index_col="time", parse_dates=True)
    assert table.temp_cell.to_list() == pytest.approx(expected.temp_cell.to_list())
    assert list(table.index) == list(expected.temp_cell.index)
    command(capsys, "run", scenario, "--out", tmp_path / "r.json")
    data = json.loads((tmp_path / "r.json").read_text())["data"]
    assert data["power"] == pytest.approx(expected.power.to_list())


def test_another_weather_file(capsys, scenario):
    _, out, _ = command(
        capsys, "run", scenario, "--weather", "sample:greensboro", "--mode", "steady"
    )
    assert "steady, 8,760 of 8,760" in out


@pytest.mark.parametrize(
    ("old", "new", "line", "hint"),
    [
        ("mounting", "mountng", 2, "Did you mean 'mounting'"),
        ("thin_film", "thinfilm", 1, "Did you mean 'thin_film'"),
        ("rack", "rakc", 2, "Did you mean 'rack'"),
        ("tilt", "tlt", 2, "Did you mean 'tilt'"),
        ("20", "20 degs", 2, "Did you mean 'deg'"),
        ("20", "-20", 2, "at least 0"),
        ("20", "twenty", 2, "twenty"),
        ("weather.csv", "wether.csv", 3, "Did you mean 'weather.csv'"),
        ("weather.csv", "{file: weather.csv, lable: end}", 3, "Did you mean 'label'"),
        ("weather.csv", "{file: weather.csv, path: other.csv}", 3, "both 'file' and 'path'"),
        ("weather.csv", "weather.csv\nlabel: ende", 4, "Did you mean 'end'"),
        ("weather.csv", "weather.csv\nmode: stedy", 4, "Did you mean 'steady'"),
        ("weather.csv", "weather.csv\nnodes: 0", 4, "Slices"),
        ("weather.csv", "weather.csv\nphysics: nieses", 4, "Did you mean 'neises'"),
    ],
)
@pytest.mark.parametrize("verb", ["run", "check"])
def test_bad_input(capsys, scenario, verb, old, new, line, hint):
    text = SCENARIO.replace(old, new)
    scenario.write_text(text)
    code, out, err = command(capsys, verb, scenario)
    assert (code, out) == (2, "")
    assert f"{scenario}, line {line}:" in err
    assert text.splitlines()[line - 1] in err
    assert hint in err


def test_a_process_ends_with_code_2_and_no_traceback(tmp_path):
    arguments = [sys.executable, "-m", "thermonet", "run", tmp_path / "absent.yaml"]
    ended = subprocess.run(arguments, capture_output=True, text=True, check=False)
    assert ended.returncode == 2
    assert "does not exist" in ended.stderr
    assert "Traceback" not in ended.stderr


def test_an_output_is_replaced_whole_or_not_at_all(capsys, scenario, tmp_path, monkeypatch):
    def fill_the_disk(self, path, **options):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    (tmp_path / "r.csv").write_text("earlier")
    before = set(tmp_path.iterdir())
    monkeypatch.setattr(pd.DataFrame, "to_csv", fill_the_disk)
    code, _, err = command(capsys, "run", scenario, "--out", tmp_path / "r.csv")
    assert (code, (tmp_path / "r.csv").read_text(), set(tmp_path.iterdir())) == (
        2,
        "earlier",
        before,
    )
    assert "No space left" in err


@pytest.mark.parametrize(
    ("name", "message"),
    [("weather.csv", "is an input"), ("r.xls", ".csv or .json"), ("no/r.csv", "does not exist")],
)
def test_an_output_that_must_not_be_written(capsys, scenario, tmp_path, name, message):
    code, _, err = command(capsys, "run", scenario, "--out", tmp_path / name)
    assert code == 2
    assert message in err


def test_check_knows_each_kind_of_file(capsys, scenario):
    for path, kind in (
        (scenario, "a scenario of 5 nodes"),
        (ROOT / "scenarios/mountings/warm_roof.yaml", "a mounting of 8 nodes"),
        (ROOT / "library/modules/nist_mono_insulated.yaml", "a module of 4 layers"),
    ):
        code, out, _ = command(capsys, "check", path)
        assert code == 0
        assert kind in out


def test_check_names_a_missing_column(capsys, scenario, tmp_path):
    rough_minutes(3).drop(columns="temp_air").to_csv(tmp_path / "weather.csv")
    code, _, err = command(capsys, "check", scenario)
    assert code == 2
    assert "no column 'temp_air'" in err


def test_list(capsys):
    _, out, _ = command(capsys, "list")
    assert all(
        word in out for word in ("flush", "nist_poly", "neises", "plywood", "Swinbank", "contact")
    )
    assert "tilt" in command(capsys, "list", "rack")[1]
    assert "Did you mean 'modules'" in command(capsys, "list", "moduls")[2]


def test_long_work_shows_progress(capsys, monkeypatch):
    monkeypatch.setattr(terminal, "_QUIET_SECONDS", -1)
    with terminal.progress("Solving rows") as progress:
        progress(2500, 10_000)
    assert capsys.readouterr().err == "Solving rows: 2,500 of 10,000 (25%)\n"
