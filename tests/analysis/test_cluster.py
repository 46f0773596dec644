"""A real Dask scheduler and two worker processes, all on loopback."""

import json
import socket
import subprocess
import sys
from contextlib import ExitStack

import pytest
from distributed import Client

import cpsat_tt as tt
from tests.samples import DEPARTMENT, EXAMPLE, errors_of


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@pytest.fixture
def cluster(tmp_path):
    port = free_port()
    address = f"tcp://127.0.0.1:{port}"
    with ExitStack() as stack:

        def start(*words):
            command = [
                sys.executable,
                "-m",
                "dask",
                *words,
                "--host",
                "127.0.0.1",
                "--no-dashboard",
                "--dashboard-address",
                "127.0.0.1:0",
            ]
            process = stack.enter_context(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", str(port))
        workers = [start("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)]
        with Client(address, timeout=120) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, workers


def test_a_worker_that_is_killed_midway_loses_no_point(cluster, tmp_path):
    (address, workers), department, path = cluster, tt.read(DEPARTMENT), tmp_path / "front.json"
    before = []

    def kill_one(_):
        if not before and path.exists():
            before.extend(json.loads(path.read_text())["points"])
            workers[0].kill()

    front = tt.pareto(department, scheduler=address, time_limit=16, checkpoint=path, progress=kill_one)
    assert before
    assert workers[0].poll() is not None
    assert all(tt.check(department, point.timetable).valid for point in front.points)
    assert [point.objectives["flow"].value for point in front.points] != [
        old["objectives"]["flow"]["value"] for old in before
    ]
    for old in before:
        assert any(
            all(p.objectives[name].value <= s["value"] for name, s in old["objectives"].items()) for p in front.points
        )
    assert tt.pareto(tt.read(EXAMPLE), objectives=["flow", "smoothing"], scheduler=address).complete


def test_an_unreachable_scheduler_is_a_clear_error():
    address = f"tcp://127.0.0.1:{free_port()}"
    assert (
        f"no Dask scheduler answers at {address}"
        in errors_of(tt.pareto, tt.read(EXAMPLE), scheduler=address)["scheduler"]
    )
