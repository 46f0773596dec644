import json
import os
import signal
import subprocess
import sys

import pytest

import cpsat_tt as tt
from tests.cli.process import on_a_terminal, run
from tests.samples import DEPARTMENT, EXAMPLE, EXAMPLE_TIMETABLE, INSTANCES, LECTURES


def test_solve_reads_standard_input_and_its_result_is_a_timetable():
    code, result, summary = run(
        "solve",
        "-",
        "--objectives",
        "smoothing,flow",
        "--tolerance",
        "smoothing=1",
        stdin=EXAMPLE.read_bytes(),
    )
    assert (code, result["version"], result["status"]) == (0, 1, "optimal")
    assert result["objectives"]["flow"] == {"value": 1800, "bound": 1800}
    assert "proved best" in summary
    code, report, _ = run("check", EXAMPLE, "-", stdin=json.dumps(result).encode())
    assert (code, report["valid"], report["violations"]) == (0, True, [])
    assert report["objectives"] == {name: {"value": score["value"]} for name, score in result["objectives"].items()}


def test_a_broken_timetable_is_scored_and_exits_1():
    code, report, summary = run(
        "check", EXAMPLE, "-", stdin=EXAMPLE_TIMETABLE.read_bytes().replace(b'["A1"]', b'["B1"]')
    )
    assert (code, report["valid"], report["objectives"]["flow"]) == (1, False, {"value": 2000})
    assert [violation["rule"] for violation in report["violations"]] == ["capacity"]
    assert "in B1, which seats 60, breaks a rule: Physics has 100 students" in summary


def test_infeasible_exits_1_and_unknown_exits_3():
    code, result, _ = run("solve", INSTANCES / "room-trap.json")
    assert (code, result["status"], result["lessons"]) == (1, "infeasible", [])
    code, result, _ = run("solve", DEPARTMENT, "--time-limit", "0.01")
    assert (code, result["status"], result["lessons"]) == (3, "unknown", [])


def test_the_public_formats_end_to_end(tmp_path):
    assert run("solve", LECTURES, "-o", tmp_path / "x.sol")[:2] == (0, None)
    assert run("convert", LECTURES, "-o", tmp_path / "x.json")[:2] == (0, None)
    code, report, _ = run("check", tmp_path / "x.json", tmp_path / "x.sol", "--formulation", "UD2")
    assert (code, report["total"]) == (0, {"value": 10})


@pytest.mark.parametrize(
    ("words", "path", "message"),
    [
        ([], "usage", "COMMAND"),
        (["solve", "nowhere.json"], "nowhere.json", "No such file"),
        (["solve", EXAMPLE, "--time-limt", "3"], "--time-limt", "did you mean '--time-limit'"),
        (["solve", EXAMPLE, "--workers", "many"], "--workers", "many"),
        (["solve", EXAMPLE, "--time-limit", "-1"], "time_limit", "must be from 0"),
        (["solve", EXAMPLE, "--weights", "flow"], "--weights", "NAME=VALUE"),
        (
            ["solve", DEPARTMENT, "--time-limit", "9999", "-o", "no/such/x.json"],
            "no/such/x.json",
            "folder does not exist",
        ),
        (["solve", DEPARTMENT, "--time-limit", "9999", "-o", "x.sol"], "x.sol", "write .json instead"),
        (["solve", DEPARTMENT, "--time-limit", "9999", "-o", "x.doc"], "x.doc", "must end in"),
        (["check", "-", "-"], "usage", "only one file"),
    ],
)
def test_bad_input_exits_2_with_json(words, path, message):
    code, answer, summary = run(*words)
    assert (code, answer["status"], [error["path"] for error in answer["errors"]]) == (2, "invalid", [path])
    assert message in answer["errors"][0]["message"]
    assert message in summary


def test_explain_exits_1_with_the_reason_or_0_with_a_timetable():
    code, result, summary = run("explain", INSTANCES / "room-trap.json")
    assert (code, result["conflict"]["minimal"], result["lessons"], result["way_out"]["valid"]) == (1, True, [], False)
    assert "C has 50 students in one room, which only big can seat" in summary
    code, result, _ = run("explain", EXAMPLE)
    assert (code, result["status"]) == (0, "feasible")


def test_an_office_goes_from_the_starter_workbook_to_a_repaired_timetable(tmp_path):
    book, lessons = tmp_path / "data.xlsx", tmp_path / "lessons.csv"
    assert run("template", "-o", book)[0] == 0
    assert run("template", "-o", book)[0] == 2
    assert run("convert", book, "-o", tmp_path / "sheets")[0] == 0
    assert run("solve", tmp_path / "sheets", "--objectives", "conflicts", "-o", lessons)[0] == 0
    assert run("export", book, lessons, "-o", tmp_path / "one.ics", "--teacher", "Lecturer 1")[0] == 0
    assert run("export", tmp_path / "sheets", lessons, "-o", tmp_path / "sheets" / "rooms.csv")[0] == 2
    lessons.write_text(lessons.read_text().replace("Lab", "Hall A"))
    assert run("check", book, lessons)[0] == 1
    code, result, summary = run("solve", book, "--from", lessons)
    assert (code, result["objectives"]["changes"]["value"]) == (0, result["objectives"]["changes"]["bound"])
    assert "0 lessons moved, and 2 only in other rooms" in summary


def test_an_unreadable_previous_timetable_is_named(tmp_path):
    (tmp_path / "old.json").write_text('{"lessons": [{"course": 3}]}')
    code, answer, _ = run("solve", EXAMPLE, "--from", tmp_path / "old.json")
    assert code == 2
    assert all("old.json" in error["message"] for error in answer["errors"])


def test_the_trade_off_commands_feed_each_other(tmp_path):
    front, table = tmp_path / "front.json", tmp_path / "payoff.json"
    assert run("pareto", EXAMPLE, "--objectives", "flow,smoothing", "-o", front)[0] == 0
    assert run("payoff", EXAMPLE, "-o", table)[0] == 0
    assert "#closest" in run("check", EXAMPLE, front)[2]
    code, answer, _ = run("compare", EXAMPLE, EXAMPLE_TIMETABLE, f"{front}#0", f"{table}#smoothing", "--scale", table)
    assert (code, [each["normalised"]["flow"] == 0 for each in answer["timetables"]][:2]) == (0, [False, True])
    assert run("plot", EXAMPLE, front, "--compare", EXAMPLE_TIMETABLE, "-o", tmp_path / "front.svg")[0] == 0
    assert "worked-example.timetable.json" in (tmp_path / "front.svg").read_text()
    summary = run("ahp", INSTANCES / "priorities.survey.json")[2]
    code, result, _ = run("solve", EXAMPLE, *summary.splitlines()[-1].split())
    assert (code, result["status"], result["origin"]["flow"]) == (0, "optimal", 1800)


def test_ctrl_c_keeps_the_points_of_a_front(tmp_path):
    words = "pareto", DEPARTMENT, "--time-limit", "60", "-o", tmp_path / "x.json"
    assert on_a_terminal(*words, send=signal.SIGINT, when=r"[1-9]\d* points?, ")[0] == 0
    front = json.loads((tmp_path / "x.json").read_text())
    assert (bool(front["points"]), front["complete"], front["run"]["stopped"]) == (True, False, "interrupted")


def test_an_input_is_never_overwritten(tmp_path):
    (tmp_path / "x.json").write_bytes(EXAMPLE.read_bytes())
    link = os.link if sys.platform == "win32" else os.symlink  # where symbolic links take a privilege
    link(tmp_path / "x.json", tmp_path / "link.json")
    assert run("solve", tmp_path / "x.json", "-o", tmp_path / "link.json")[0] == 2
    assert (tmp_path / "x.json").read_bytes() == EXAMPLE.read_bytes()


def test_a_deterministic_run_repeats_exactly():
    words = "solve", DEPARTMENT, "--deterministic", "--time-limit", "1.5", "--seed", "7"
    one, other = (run(*words, env={"PYTHONHASHSEED": seed})[1] for seed in "12")
    assert one["status"] == "feasible"
    assert one == other


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_keeps_the_best_timetable(tmp_path, number):
    words = "solve", DEPARTMENT, "--time-limit", "600", "-o", tmp_path / "x.json"
    code, output, shown = on_a_terminal(
        *words, send=number, when=r"Stage 1 of 3\. Travel in traffic: [\d,]+ journeys.* \d+ s left"
    )
    department = tt.read(DEPARTMENT)
    assert (code, output) == (0, b"")
    assert json.loads((tmp_path / "x.json").read_text())["run"]["stopped"] == "interrupted"
    assert tt.check(department, tt.read_timetable(tmp_path / "x.json", department)).valid
    assert "Semester 2" in shown


def test_users_text_is_no_markup_on_a_terminal(tmp_path):
    (tmp_path / "x.json").write_text(EXAMPLE.read_text().replace("Physics", "[/b]\\u001b[5m"))
    code, _, shown = on_a_terminal("solve", tmp_path / "x.json")
    assert code == 0
    assert "[/b]\\x1b[5m" in shown


def test_checking_and_converting_do_not_import_the_solver():
    script = f"""
import sys
from cpsat_tt.cli import main
assert main(["check", {str(EXAMPLE)!r}, {str(EXAMPLE_TIMETABLE)!r}]) == main(["convert", {str(LECTURES)!r}]) == 0
sys.exit("ortools" in sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0
