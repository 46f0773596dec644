"""Runs with a cold cache. A stand-in takes the compiler's place; the `kernels` fixture has run the real one."""

import logging
import shutil
import subprocess
import sys
import threading
from functools import cache

import pytest

import cpsat_tt as tt
from cpsat_tt.cli import main
from cpsat_tt.local import compiler
from cpsat_tt.local.layout import NARROW
from cpsat_tt.local.machine import lock_of
from cpsat_tt.search import boards
from tests.samples import EXAMPLE, ROOT


def kernel_file():
    return compiler._files(NARROW)[NARROW]


@pytest.fixture
def cold(tmp_path, monkeypatch):
    """Gives a function that makes some Python the compiler, which has the warm file as `warm`."""
    warm, fresh = kernel_file(), cache(compiler.Compiler)
    monkeypatch.setenv("CPSAT_TT_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(boards, "compiler", fresh)

    def compile_by(code):
        script = f"import shutil, sys, time; warm = {str(warm)!r}; {code}"
        monkeypatch.setattr(compiler, "COMPILE", (sys.executable, "-c", script))
        return fresh(NARROW)

    yield compile_by
    if process := fresh(NARROW)._process:
        process.kill()
        process.wait()


def test_a_run_does_not_wait_for_the_compiler(cold):
    never = cold("time.sleep(600)")
    assert tt.solve(tt.read(EXAMPLE)).status == "optimal"
    assert never.kernel() is None
    assert never._process.poll() is None


def test_a_deterministic_run_waits_and_repeats_a_warm_one(cold):
    late = cold("time.sleep(0.3); shutil.copy(warm, sys.argv[1])")
    first, second = (tt.solve(tt.read(EXAMPLE), deterministic=True) for _ in range(2))
    assert late._process is not None
    assert (first.history, first.timetable) == (second.history, second.timetable)


def test_stopping_ends_that_wait(cold):
    cold("time.sleep(600)")
    stop = threading.Event()
    threading.Timer(0.1, stop.set).start()
    assert tt.solve(tt.read(EXAMPLE), deterministic=True, stop=stop).run.stopped == "interrupted"


def test_if_it_cannot_compile_there_is_one_warning_and_cp_sat_does_it_all(cold):
    cold("sys.exit('no LLVM here')")
    with pytest.warns(UserWarning, match="CP-SAT works alone: no LLVM here") as warned:
        statuses = [tt.solve(tt.read(EXAMPLE), deterministic=True).status for _ in range(2)]
    assert statuses == ["optimal"] * 2
    assert sum("CP-SAT works alone" in str(warning.message) for warning in warned) == 1


def test_cp_sat_alone_starts_no_compiler(cold):
    unused = cold("pass")
    assert tt.solve(tt.read(EXAMPLE), local_search=False).status == "optimal"
    assert unused._process is None


def test_a_damaged_file_is_compiled_again_and_never_run(cold):
    mending = cold("shutil.copy(warm, sys.argv[1])")
    kernel_file().write_bytes(b"half a file")
    assert mending.kernel() is None
    assert mending.wait() is not None


def test_a_folder_that_cannot_be_written_is_passed_over(tmp_path, monkeypatch):
    (blocked := tmp_path / "a file").touch()
    monkeypatch.setenv("CPSAT_TT_CACHE", str(blocked / "cache"))
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setattr(compiler, "user_cache_path", lambda *_, **__: blocked / "home")
    monkeypatch.setattr(compiler.tempfile, "tempdir", str(tmp_path))
    assert kernel_file().parent.parent == tmp_path


def test_a_folder_that_cannot_be_written_is_used_if_it_is_filled(cold, monkeypatch):
    def refuse(**_):
        raise PermissionError

    cold("shutil.copy(warm, sys.argv[1])").wait()
    monkeypatch.setattr(compiler.tempfile, "TemporaryFile", refuse)
    assert compiler.Compiler(NARROW).kernel() is not None


def test_the_compiler_has_the_folder_and_the_imports_that_the_run_has(cold, tmp_path, monkeypatch):
    (tmp_path / "only_here.py").touch()
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CPSAT_TT_CACHE", "relative")
    assert cold("import only_here; shutil.copy(warm, sys.argv[1])").wait() is not None
    assert kernel_file().parent == tmp_path / "relative"


def test_a_run_starts_no_compiler_until_that_of_another_has_ended(cold):
    second = cold("shutil.copy(warm, sys.argv[1])")
    with lock_of(kernel_file()):
        assert (second.kernel(), second._process) == (None, None)
    assert second.wait() is not None


@pytest.mark.parametrize(("flags", "times"), [([], 1), (["--quiet"], 0)])
def test_a_command_says_once_that_it_compiles(cold, capsys, flags, times):
    cold("shutil.copy(warm, sys.argv[1])")
    assert [main(["solve", str(EXAMPLE), "--deterministic", *flags]) for _ in range(2)] == [0, 0]
    assert capsys.readouterr().err.count("Compiling the local search") == times
    assert not logging.getLogger("cpsat_tt").handlers


@pytest.mark.parametrize(
    ("arguments", "loaded"),
    [
        (["--help"], set()),
        (["check", "example.json", ROOT / "instances" / "worked-example.timetable.json"], set()),
        (["convert", "example.json", "-o", "again.json"], set()),
        (["explain", "example.json"], {"llvmlite"}),
    ],
)
def test_a_command_loads_only_what_it_needs(arguments, loaded, tmp_path):
    shutil.copy(EXAMPLE, tmp_path / "example.json")
    command = [sys.executable, "-X", "importtime", "-m", "cpsat_tt", *arguments]
    lines = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stderr.splitlines()
    modules = {line.rpartition("|")[2].strip() for line in lines}
    assert modules & {"llvmlite", "numba", "ortools"} == loaded
    assert ("cpsat_tt.local" in modules) == bool(loaded)
