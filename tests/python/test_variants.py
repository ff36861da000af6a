"""Other objectives, weights, base times and start times."""

import itertools
import json
import pickle
import random
from fractions import Fraction

import pandas
import pytest
from test_solving import command

import ptct

CONFLICTING = {"rates": [1, 2], "machines": 1, "base_times": [5, 1]}


def value(instance, schedule):
    weighted, ends, clocks = 0, [], []
    for clock, jobs in zip(instance.start_times, schedule, strict=True):
        for job in jobs:
            clock += instance.base_times[job] + instance.rates[job] * clock
            weighted += instance.weights[job] * clock
            ends.append(clock)
        clocks.append(clock)
    return {"makespan": max(ends), "total-load": sum(clocks)}.get(instance.objective, weighted)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "variant",
    [
        {"t0": "int"},
        {"weights": "int", "base_times": "proportional:2", "t0": [0, 3]},
        {"objective": "makespan", "base_times": "int", "t0": 0},
        {"objective": "total-load", "base_times": "int", "t0": "unit"},
    ],
)
def test_solve_grade_and_check_agree_with_brute_force(variant, seed):
    instance = ptct.generate("unit", 4, 2, seed=seed, **variant)
    every = [[p[:k], p[k:]] for p in itertools.permutations(range(4)) for k in range(5)]
    optimum = min(value(instance, schedule) for schedule in every)
    best = ptct.solve(instance, epsilon=0, certificate=True)
    assert best.value == best.lower_bound == value(instance, best.schedule) == optimum
    proof = ptct.check(instance, best.certificate)
    assert proof == ptct.Proof(best.total, optimum, instance.objective, optimum)
    given = random.Random(seed).choice(every)
    grade = ptct.grade(instance, given, epsilon=0)
    assert (grade.value, grade.best_value) == (value(instance, given), optimum)
    assert grade.ratio_at_least == grade.ratio_at_most == grade.value / optimum


def test_results_have_the_keys_of_the_command(tmp_path):
    path = tmp_path / "schedule.json"
    path.write_text('{"value": 70, "schedule": [[1, 3], [2]]}')
    flags = ["--rates", "3,3,5", "--weights", "1,2,3", "--t0", "1,2", "-e", 0, "--json"]
    keywords = {"weights": [1, 2, 3], "t0": [1, 2], "epsilon": 0}
    for result, printed, keys in [
        (ptct.solve([3, 3, 5], **keywords), command("solve", *flags), ["lower_bound"]),
        (
            ptct.grade([3, 3, 5], path, **keywords),
            command("grade", path, *flags),
            ["best_value", "best_total", "ratio_at_most", "stated_value", "stated_value_is"],
        ),
    ]:
        for key in ["objective", "value", "total", *keys]:
            assert str(getattr(result, key)) == json.loads(printed.stdout)[key]
        assert "objective='weighted-completion', value=" in repr(result)


def test_a_variant_is_saved_read_pickled_and_overridden(tmp_path):
    path = tmp_path / "instance.json"
    flags = ["--weights", "int", "--base-times", "proportional:2", "--t0", "0,0.5"]
    path.write_text(command("generate", "-f", "int", "-n", 2, "-m", 2, "-s", 7, *flags).stdout)
    instance = ptct.generate(
        "int", 2, 2, seed=7, weights="int", base_times="proportional:2", t0=[0, 0.5]
    )
    assert repr(instance) == (
        "Instance(rates=[100, 18], machines=2, t0=[0, 0.5], objective='weighted-completion', "
        "weights=[6, 14], base_times=[200, 36])"
    )
    assert ptct.read_instance(path) == pickle.loads(pickle.dumps(instance)) == instance
    instance.save(path)
    changes = {"machines": 3, "t0": 2, "objective": "makespan", "base_times": [1, 0]}
    with pytest.warns(UserWarning, match="takes no weights"):
        changed = ptct.read_instance(path, **changes)
    assert changed == ptct.Instance(instance, **changes) == ptct.Instance([100, 18], **changes)
    assert (changed.weights, changed.start_times) == ((1, 1), (2, 2, 2))


def test_columns_and_named_lists(tmp_path):
    path = tmp_path / "jobs.csv"
    path.write_text("job,rate,cost\na,1,5\nb,2,7\n")
    instance = ptct.read_instance(path, 2, weight_column="cost")
    assert instance.weights == (5, 7)
    assert ptct.Instance({"a": 1, "b": 2}, 2, weights={"b": 7, "a": 5}) == instance
    table = pandas.read_csv(path, index_col="job")
    assert ptct.Instance(table.rate, 2, weights=table.cost[::-1]) == instance
    with pytest.raises(ValueError, match="weights has no weight for job `b`"):
        ptct.Instance(instance, weights={"a": 5, "c": 7})


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"weights": [1, -1]}, ValueError, r"weights\[1\] is a negative weight"),
        ({"base_times": [-1, 0]}, ValueError, r"base_times\[0\] is a negative base time"),
        ({"t0": [1, "x"]}, ValueError, r"t0\[1\] is `x`"),
        ({"t0": [1, 2, 3]}, ValueError, "t0: there must be one start time for each machine, so 2"),
        ({"t0": [0, 1]}, ValueError, "t0 must be above 0"),
        ({"weights": [1]}, ValueError, "one weight for each job, so 2 and not 1"),
        ({"weights": 3}, TypeError, "weights must be a list"),
        ({"weights": {1: 5, 0: 7}}, TypeError, "a dict if the jobs have names"),
        ({"weights": [1, 2], "objective": "makespan"}, ValueError, "weights fit only"),
        ({"objective": "lateness"}, ValueError, "objective: expected one of total-completion"),
        ({"objective": 1}, TypeError, "objective must be a name"),
        ({"objective": "makespan", "algorithm": "as-printed"}, ValueError, "own problem only"),
    ],
)
def test_what_is_no_variant(arguments, error, message):
    with pytest.raises(error, match=message):
        ptct.solve([1, 2], 2, **arguments)


def test_jobs_that_conflict_are_counted_from_0():
    assert ptct.Instance(**CONFLICTING).conflict == (0, 1)
    for certificate in [False, True]:
        with pytest.raises(ValueError, match="jobs 0 and 1 conflict"):
            ptct.solve(**CONFLICTING, certificate=certificate)
    assert ptct.solve(**CONFLICTING, algorithm="greedy-ascending").status == "no-guarantee"
    with pytest.warns(UserWarning, match="jobs 0 and 1 conflict"):
        grade = ptct.grade(schedule=[[1, 0]], **CONFLICTING)
    assert (grade.value, grade.conflict) == (4 + 13, (0, 1))
    assert grade.lower_bound is grade.ratio_at_most is grade.best_schedule is None
    with pytest.warns(UserWarning, match="jobs 0 and 1 conflict"):
        ptct.generate("int", 2, 1, seed=7, base_times=[1, 900])


def test_a_function_in_a_study_is_judged_by_the_objective(tmp_path):
    plan = tmp_path / "plan.toml"
    plan.write_text(
        "families = 'unit'\nm = 2\nn = 4\nseeds = 2\nalgorithms = 'mine'\nt0 = [1, 9]\n"
        "objective = ['makespan', 'weighted-completion']\nweights = 'int'"
    )
    values = set()

    def all_on_the_second(instance):
        values.add((instance.objective, value(instance, [[], range(4)])))
        return [[], range(4)]

    done = ptct.study(plan, tmp_path / "out", algorithms={"mine": all_on_the_second})
    runs = done.records()
    assert set(zip(runs.objective, runs.value_exact, strict=True)) == values and len(values) == 4
    assert list(runs.ratio_exact) == list(map(Fraction, runs.value_exact, runs.optimum_exact))
    assert "ratio-by-algorithm--makespan-t0-1-9" in done.report().figures
