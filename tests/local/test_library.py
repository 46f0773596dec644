"""The kernel is built with the package. Where it is missing or stale, that is said once, and CP-SAT does it all."""

import json
import shutil
import subprocess
import sys

import pytest

from cpsat_tt.local import build, library
from tests.samples import EXAMPLE, ROOT


@pytest.fixture
def copy(tmp_path):
    shutil.copytree(ROOT / "cpsat_tt", tmp_path / "cpsat_tt")
    return tmp_path / "cpsat_tt"


def solved(folder, *flags, before=""):
    program = f"{before}\nfrom cpsat_tt.__main__ import run\nrun()"
    command = [sys.executable, "-c", program, "solve", EXAMPLE, *flags]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    assert json.loads(done.stdout)["status"] == "optimal"
    return " ".join(done.stderr.split())


def test_a_copy_of_the_package_has_its_kernel(copy):
    assert "CP-SAT works alone" not in solved(copy.parent)


@pytest.mark.parametrize("source", ["local/kernel/moves.py", "rules/measures.py", "problem/objectives/flow.py"])
def test_a_stale_kernel_is_not_used(copy, source):
    (copy / source).write_text((copy / source).read_text() + "\nEDITED = True\n")
    assert solved(copy.parent).count("its source has changed since it was built") == 1


@pytest.mark.parametrize("size", [0, 60_000])
def test_a_damaged_kernel_is_named_once_and_never_run(copy, size):
    (copy / "local" / library.found().name).write_bytes(library.found().read_bytes()[:size])
    said = solved(copy.parent)
    assert said.count("CP-SAT works alone") == 1
    assert library.found().name in said.replace(" ", "")
    assert "CP-SAT works alone" not in solved(copy.parent, "--no-local-search")


def test_a_build_that_fails_leaves_its_cause_for_the_first_run(copy):
    (copy / "local" / library.found().name).unlink()
    (copy.parent / "llvmlite.py").write_text("raise ImportError('no compiler here')")
    command = [sys.executable, "-m", build.__name__]
    made = subprocess.run(command, cwd=copy.parent, capture_output=True, text=True, check=True).stdout
    assert made.strip() == library.FAILURE.name
    assert solved(copy.parent).count("it could not be built (ImportError: no compiler here)") == 1


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has PR_SET_MDWE")
def test_it_runs_where_no_memory_may_become_executable():
    forbid = "import ctypes, sys\nif ctypes.CDLL(None).prctl(65, *map(ctypes.c_ulong, [1, 0, 0, 0])): sys.exit(77)"
    if subprocess.run([sys.executable, "-c", forbid], check=False).returncode:
        pytest.skip("this kernel of Linux cannot forbid it")
    assert "CP-SAT works alone" not in solved(ROOT, before=forbid)


@pytest.mark.parametrize(
    ("arguments", "loaded"),
    [
        (["--help"], set()),
        (["check", "example.json", ROOT / "instances" / "worked-example.timetable.json"], set()),
        (["convert", "example.json", "-o", "again.json"], set()),
        (["explain", "example.json"], {"cpsat_tt.local"}),
    ],
)
def test_a_command_loads_only_what_it_needs(arguments, loaded, tmp_path):
    shutil.copy(EXAMPLE, tmp_path / "example.json")
    command = [sys.executable, "-X", "importtime", "-m", "cpsat_tt", *arguments]
    lines = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stderr.splitlines()
    modules = {line.rpartition("|")[2].strip() for line in lines}
    assert modules & {"cpsat_tt.local", "llvmlite", "numba", "ortools"} == loaded
