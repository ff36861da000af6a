"""Long calls: the GIL, Ctrl-C, limits and forks."""

import signal
import subprocess
import sys
import threading

import pytest

import ptct

# 2³⁶ assignments take minutes.
ENDLESS = "ptct.solve(range(1, 37), 2, algorithm='enumerate')"
PLAN = "families = 'int'\nm = 2\nn = 4\nalgorithms = 'mine'"


def run(script, **arguments):
    command = [sys.executable, "-c", script]
    return subprocess.run(command, capture_output=True, text=True, timeout=60, **arguments)


@pytest.mark.parametrize(
    "call",
    [
        ENDLESS,
        "ptct.worst_case('paper', steps=10**9)",
        "ptct.study('plan.toml', 'out', algorithms={'mine': lambda _: time.sleep(600)})",
        f"ptct.study('plan.toml', 'out', algorithms={{'mine': lambda _: {ENDLESS}}})",
    ],
)
def test_ctrl_c_stops_the_call_and_leaves_the_package_usable(call, tmp_path):
    (tmp_path / "plan.toml").write_text(PLAN)
    # The timer's thread can send its signal only if the call has released the GIL.
    script = f"""
import os, signal, threading, time, ptct
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    {call}
except KeyboardInterrupt:
    done = ptct.study('plan.toml', 'out', algorithms={{'mine': ptct.solve}})
    print(done.saved, done.stopped)
"""
    assert run(script, cwd=tmp_path).stdout == "1 0\n"


def test_a_time_limit_gives_the_schedule_at_hand():
    result = ptct.solve(range(1, 37), 2, algorithm="enumerate", time_limit=0.1)
    assert (result.status, result.stop_reason) == ("stopped", "time-limit")
    assert ptct.grade(range(1, 37), result, 2, epsilon=1).total == result.total


def test_threads_may_call_at_once():
    totals = []
    threads = [
        threading.Thread(target=lambda: totals.append(ptct.solve([3, 3, 5], 2).total))
        for _ in range(8)
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert totals == [26] * 8


def test_a_forked_process_can_solve():
    script = """
import multiprocessing, ptct
def total(jobs):
    return ptct.solve(range(jobs), 2, algorithm='enumerate' if jobs < 30 else 'certified').total
before = [total(12), total(2000)]
with multiprocessing.get_context('fork').Pool(2) as pool:
    print(pool.map(total, [12, 2000]) == before)
"""
    assert run(script).stdout == "True\n"


def test_the_command_ends_on_ctrl_c_as_the_binary_does():
    rates = ",".join(map(str, range(1, 37)))
    arguments = ["solve", "--rates", rates, "-m", "2", "-a", "enumerate"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-m", "ptct", *arguments], **pipes) as process:
        assert "still searching" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate(timeout=60)
    assert process.returncode == 3 and "machine 1:" in output and "Traceback" not in errors


def test_pandas_is_optional():
    script = """
import sys
sys.modules['pandas'] = sys.modules['numpy'] = None
import ptct
print(ptct.solve([3, 3, 5], 2).total)
ptct.records('.')
"""
    ended = run(script)
    assert ended.stdout == "26\n" and "pip install pandas" in ended.stderr
