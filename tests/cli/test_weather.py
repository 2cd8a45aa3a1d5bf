import json

from support import command

TEXT = """When,Ta,ghi,[red]x\x1b[2J
01/02/2021 00:00,50,0,a
01/02/2021 01:00,-9999,0,b
01/02/2021 02:00,68,0,c
01/02/2021 05:00,32,0,d
"""
OPTIONS = ["--column", "Ta=temp_air", "--unit", "Ta=°F", "--timezone", "UTC+1", "--label", "end"]


def run(capsys, tmp_path, *options):
    (path := tmp_path / "roof.csv").write_text(TEXT, encoding="utf-8")
    return command(capsys, "weather", path, *options)


def test_the_sample_is_described(capsys):
    code, out, _ = command(capsys, "weather", "sample:greensboro")
    assert code == 0
    for text in ("TMY3, 8,760 rows", "latitude 36.1°", "UTC-05:00", "1 h", "W/m²", "longwave"):
        assert text in out


def test_json_follows_the_options(capsys, tmp_path):
    site = ["--latitude", "46", "--longitude", "-11", "--altitude", "240", "--wind-height", "3"]
    found = json.loads(run(capsys, tmp_path, *OPTIONS, *site, "--month-first", "--json")[1])
    assert [found[k] for k in ("latitude", "longitude", "altitude")] == [46, -11, 240]
    assert (found["start"], found["label"]) == ("2021-01-02 00:00:00+01:00", "end")
    assert (found["step_seconds"], found["gaps"], found["wind_height"]) == (3600, 1, 3)
    air = found["columns"]["temp_air"]
    assert (air["unit"], round(air["mean"], 6), air["missing"]) == ("°C", 10, 1)


def test_gaps_are_shown_and_a_header_stays_text(capsys, tmp_path):
    _, out, _ = run(capsys, tmp_path, *OPTIONS, "--day-first")
    assert "the longest is 3 h after 2021-02-01 02:00" in out
    assert "[red]x" in out
    assert "\x1b" not in out


def test_an_ambiguous_date_names_the_option(capsys, tmp_path):
    code, _, err = run(capsys, tmp_path)
    assert code != 0
    assert "day_first" in err
    assert "--day-first or --month-first" in err
