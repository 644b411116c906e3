"""Executors, checkpoints, progress, interrupts and the limits of memory."""

import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from textwrap import dedent
from threading import Timer

import pytest

from sage_toric_short import (
    ehrhart_series,
    examples,
    integral_points_count,
)
from sage_toric_short.work.checkpoint import Checkpoint

GENOTYPES = examples.genotype_tables()
GENOTYPE_COUNT = 8813835312287964978894
SECONDS_LONG = "examples.contingency_tables([101, 233, 389, 557, 769, 900], [149, 277, 401, 541, 681, 900])"


def python(program, **options):
    text = "from sage_toric_short import *\nfrom sage_toric_short import examples\n" + dedent(program)
    return subprocess.Popen(
        [sys.executable, "-c", text], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options
    )


@pytest.fixture(scope="module")
def long_count():
    system = examples.contingency_tables([101, 233, 389, 557, 769, 900], [149, 277, 401, 541, 681, 900])
    return system, integral_points_count(system)


@pytest.mark.parametrize("kind", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_executors(kind):
    with kind(2) as executor:
        assert integral_points_count(GENOTYPES, executor=executor) == GENOTYPE_COUNT
        assert ehrhart_series(examples.magic_squares(5), executor=executor) == ehrhart_series(examples.magic_squares(5))


def test_a_dask_worker_dies_in_mid_run(long_count):
    distributed = pytest.importorskip("dask.distributed")
    with distributed.Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client:
        killer = Timer(0.7, os.kill, [min(client.run(os.getpid).values()), signal.SIGKILL])
        killer.start()
        assert integral_points_count(long_count[0], executor=client) == long_count[1]
        assert not killer.is_alive()


def test_workers_need_no_sage():
    program = "import sys, sage_toric_short.work.workers; print('sage' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "False\n"


def test_a_killed_run_resumes_on_other_workers(tmp_path, long_count, monkeypatch):
    path = tmp_path / "state"
    child = python(f"""
        import sage_toric_short.work.run
        sage_toric_short.work.run._SECONDS_BETWEEN_SAVES = 0.1
        integral_points_count({SECONDS_LONG}, threads=1, checkpoint={str(path)!r})
    """)
    while child.poll() is None and (not path.exists() or path.stat().st_size < 1000):
        time.sleep(0.02)
    child.kill()
    child.communicate()
    loaded, load = [], Checkpoint.load
    monkeypatch.setattr(Checkpoint, "load", lambda self: loaded.append(load(self)) or dict(loaded[-1]))
    with ThreadPoolExecutor(3) as executor:
        assert integral_points_count(long_count[0], executor=executor, checkpoint=path) == long_count[1]
    kind, works = loaded[0]["whole"]
    assert kind == "works" and any(job[0] == "cones" and totals and units for job, totals, units, *_ in works)


def test_checkpoints_that_are_refused_are_left_alone(tmp_path):
    path, squares = tmp_path / "state", examples.magic_squares(4)
    assert ehrhart_series(squares, checkpoint=path) == ehrhart_series(squares, checkpoint=path)
    whole = path.read_bytes()
    for data, call, cause in (
        (whole, integral_points_count, "another problem"),
        (whole[:-9], ehrhart_series, "damaged"),
        (whole.replace(b"0x1", b"0x2", 1), ehrhart_series, "damaged"),
        (whole.replace(b"checkpoint 2", b"checkpoint 99"), ehrhart_series, "later release"),
        (b"", ehrhart_series, "damaged"),
        (b"my thesis", ehrhart_series, "other kind of file"),
    ):
        path.write_bytes(data)
        with pytest.raises(ValueError, match=f"checkpoint .*state .*{cause}"):
            call(squares, checkpoint=path)
        assert path.read_bytes() == data and list(tmp_path.iterdir()) == [path]
    with pytest.raises(ValueError, match="cannot be written"):
        ehrhart_series(squares, checkpoint=tmp_path / "absent" / "state")


def test_progress_is_shown_on_request_and_not_in_scripts(capsys, long_count):
    assert integral_points_count(GENOTYPES, progress=True) == GENOTYPE_COUNT and "Counting" in capsys.readouterr().err
    integral_points_count(long_count[0], threads=1)
    assert capsys.readouterr() == ("", "")


def test_alarm_stops_any_call():
    child = python("""
        from time import monotonic
        from cysignals.alarm import AlarmInterrupt, alarm
        from sage.rings.rational_field import QQ

        x, y, z = ShortRationalFunctionRing(QQ, "x,y,z").gens()
        f = sum(x**k / (1 - x ** (k**9) * y) / (1 - y ** (k**8) * z) / (1 - x * z ** (k**7)) for k in range(2, 200))
        tables = ShortToricIdeal(examples.table_matrix(4, 4, 4))
        for call in (
            lambda: integral_points_count(10**6 * examples.magic_squares(8)),
            lambda: ehrhart_series(examples.semi_magic_squares(8)),
            lambda: short_generating_function(examples.semi_magic_squares(8)).terms(),
            lambda: tables.graver_basis(),
            lambda: tables.groebner_basis(threads=1),
            lambda: f.hadamard_product(f),
        ):
            began = monotonic()
            try:
                alarm(0.5)
                call()
            except AlarmInterrupt:
                # A second is promised; the rest allows for a busy machine.
                print(monotonic() - began < 3, integral_points_count(examples.semi_magic_squares(3)))
    """)
    assert child.communicate()[0] == "True 6\n" * 6


@pytest.mark.skipif(sys.platform != "linux", reason="it limits the address space")
def test_running_out_of_memory_is_a_memory_error():
    child = python("""
        import resource
        most = int(open('/proc/self/statm').read().split()[0]) * resource.getpagesize() + 2 * 10**8
        resource.setrlimit(resource.RLIMIT_AS, (most, most))
        try:
            short_generating_function(examples.semi_magic_squares(8), threads=2).terms()
        except MemoryError:
            print(integral_points_count(examples.semi_magic_squares(4)))
    """)
    assert child.communicate()[0] == "24\n"


@pytest.mark.parametrize("instructions", ["portable", "avx2"])
def test_every_instruction_set_gives_the_same_answers(instructions):
    program = "print(*map(integral_points_count, [examples.genotype_tables(), 10**9 * examples.semi_magic_squares(4)]))"
    child = python(program, env={**os.environ, "SAGE_TORIC_SHORT_INSTRUCTIONS": instructions})
    expected = GENOTYPE_COUNT, integral_points_count(10**9 * examples.semi_magic_squares(4))
    assert tuple(map(int, child.communicate()[0].split())) == expected
