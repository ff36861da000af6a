"""A function in a study, and in the search for a worst case."""

import threading
import time
from fractions import Fraction

import pytest

import ptct

PLAN = """
families = "int"
machines = 2
jobs = [4, 6]
seeds = 5
epsilons = 0.5
algorithms = ["round-robin", "mine"]
"""


@pytest.fixture(autouse=True)
def plan(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "plan.toml").write_text(PLAN)
    return tmp_path / "plan.toml"


def deal(instance):
    order = sorted(range(instance.jobs), key=lambda job: instance.rates[job])
    return [order[first :: instance.machines] for first in range(instance.machines)]


def study(function, out="out", **arguments):
    return ptct.study("plan.toml", out, algorithms={"mine": function}, **arguments)


def test_a_function_gets_records_and_figures():
    seen = set()

    def noting(instance):
        seen.add((threading.get_ident(), instance.epsilon))
        return deal(instance)

    done = study(noting)
    assert (done.planned, done.saved, done.failed) == (20, 20, 0)
    assert seen == {(threading.get_ident(), Fraction(1, 2))}
    runs = done.records()
    mine, ours = (runs[runs.algorithm == name] for name in ["mine", "round-robin"])
    assert list(mine.ratio_exact) == list(ours.ratio_exact)
    assert type(mine.ratio_exact.max()) is Fraction and runs.seconds.notna().all()
    assert "mine" in done.report().figures["ratio-by-algorithm"].read_text()


def test_an_exception_keeps_its_traceback_and_the_study_resumes(tmp_path):
    def broken(instance):
        return deal(instance) if instance.jobs == 4 else 1 / 0

    with pytest.raises(ZeroDivisionError) as caught:
        study(broken, threads=1)
    assert caught.traceback[-1].name == "broken"
    sizes = []
    study(lambda instance: sizes.append(instance.jobs) or deal(instance))
    assert sizes == [6] * 5
    study(deal, "whole")
    assert (tmp_path / "out/runs.csv").read_text() == (tmp_path / "whole/runs.csv").read_text()


def test_what_is_no_schedule_costs_a_row():
    with pytest.warns(UserWarning, match="10 of 20 runs failed"):
        runs = study(lambda instance: None if instance.jobs == 4 else [[0]]).records()
    first, second = runs[runs.status == "failed"].reason.unique()
    assert "not NoneType" in first and "job 1 is missing" in second


def test_a_late_answer_is_a_stopped_run(plan):
    plan.write_text(PLAN + "time_limit = 0.01")
    runs = study(lambda instance: time.sleep(0.02) or deal(instance)).records()
    assert set(runs[runs.algorithm == "mine"].status) == {"stopped"}


def test_shards_are_joined():
    for part in (1, 2):
        study(ptct.solve, f"parts/{part}", shard=f"{part}/2")
    with pytest.warns(UserWarning, match="joined records"):
        ptct.report("parts")
    assert list(ptct.records("parts/merged").run) == list(range(1, 21))


def test_bad_studies():
    with pytest.raises(ValueError, match="algorithms={NAME: function}"):
        ptct.study("plan.toml", "out")
    with pytest.raises(TypeError, match="must be a function"):
        study("python mine.py")
    with pytest.raises(ValueError, match="expected I/N"):
        study(deal, shard="0/2")
    with pytest.raises(ValueError, match="cannot be read"):
        ptct.report("nowhere")


def test_the_worst_case_replays_and_does_not_depend_on_the_threads():
    found = [ptct.worst_case(deal, 4, 2, restarts=4, steps=100, threads=t) for t in (1, 3)]
    assert found[0] == found[1] and found[0].ratio > 10
    instance = found[0].instance
    assert ptct.grade(instance, deal(instance), epsilon=0).ratio_at_most == found[0].ratio
    assert ptct.worst_case("enumerate", restarts=1, steps=20).ratio == 1


def test_the_search_finds_a_dependence_on_the_order_of_the_jobs():
    assert ptct.worst_case(lambda _: [[0, 1, 2]], 3, 1, restarts=2, steps=100).ratio > 2


def test_the_search_reports_failures_and_exceptions():
    with pytest.raises(ptct.AlgorithmFailed, match="job 5 is missing") as caught:
        ptct.worst_case(lambda _: [[0, 1, 2], [3, 4]])
    assert caught.value.instance.jobs == 6
    with pytest.raises(KeyError):
        ptct.worst_case(lambda _: {}["x"])
    with pytest.raises(ValueError, match="too many to enumerate"):
        ptct.worst_case(deal, jobs=50)
