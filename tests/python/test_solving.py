"""Solving, grading, certificates and files, beside the command line."""

import doctest
import itertools
import json
import random
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest

import ptct


def command(*arguments):
    program = Path(sys.executable).with_name("ptct")
    return subprocess.run([program, *map(str, arguments)], capture_output=True, text=True)


def total(rates, schedule):
    def ends(jobs):
        return itertools.accumulate((1 + rates[job] for job in jobs), lambda a, b: a * b)

    return sum(sum(ends(jobs)) for jobs in schedule)


def test_the_examples_in_the_docstring():
    assert doctest.testmod(ptct) == (0, 4)


@pytest.mark.parametrize("seed", range(20))
def test_solve_and_grade_agree_with_brute_force(seed):
    dice = random.Random(seed)
    rates = [Fraction(dice.randrange(30), dice.randrange(1, 9)) for _ in range(5)]
    every = [[p[:k], p[k:]] for p in itertools.permutations(range(5)) for k in range(3)]
    optimum = min(total(rates, schedule) for schedule in every)
    best = ptct.solve(rates, machines=2, epsilon=0)
    assert best.status == "optimal"
    assert best.total == best.lower_bound == total(rates, best.schedule) == optimum
    given = dice.choice(every)
    grade = ptct.grade(rates, given, machines=2, epsilon=0)
    assert grade.ratio_at_least == grade.ratio_at_most == total(rates, given) / optimum
    assert total(rates, grade.best_schedule) == grade.best_total == optimum


def test_a_grade_has_the_keys_of_the_command(tmp_path):
    path = tmp_path / "plan.txt"
    path.write_text("Total: 26\nMachine 1: 1 3\nMachine 2: 2\n")
    printed = json.loads(command("grade", "--rates", "3,3,5", "-m", 2, path, "--json").stdout)
    grade = ptct.grade([3, 3, 5], path, machines=2)
    assert (grade.schedule, grade.stated_total_is) == ([[0, 2], [1]], "wrong")
    for key in printed.keys() - {"jobs", "machines", "t0", "schedule", "best_schedule"}:
        assert str(getattr(grade, key)) == str(printed[key])


def test_a_schedule_may_be_names_or_a_result():
    jobs = {"a": 3, "b": 3, "c": 5}
    assert ptct.grade(jobs, [["c", "a"], ["b"]], 2).total == 34
    assert ptct.grade(jobs, ptct.solve(jobs, 1), 2).total == 4 + 16 + 96


@pytest.mark.parametrize(
    ("schedule", "error", "message"),
    [
        ([[0], [1]], ValueError, "job 2 is missing"),
        ([[0, 1], [2, 0]], ValueError, r"schedule\[1\]\[1\]: job 0 runs twice"),
        ([[1, 2], [3]], ValueError, "job 3 is not in the instance, whose jobs are 0 to 2"),
        ([[0, 1], [-1]], ValueError, "job -1 is not"),
        ([[0], [1], [2]], ValueError, "too many machines"),
        ([["a"]], ValueError, "not the name"),
        ([0, 1, 0], TypeError, r"schedule\[0\] must be a list of jobs"),
        ([{0, 1}, {2}], TypeError, "not set"),
        ([[0.0, 1], [2]], TypeError, "not float"),
        (None, TypeError, "not NoneType"),
        ("no-such-file", ValueError, "cannot be read"),
    ],
)
def test_what_is_no_schedule(schedule, error, message):
    with pytest.raises(error, match=message):
        ptct.grade([3, 3, 5], schedule, machines=2)


def test_certificates_are_checked_here_and_by_the_command(tmp_path):
    certificate = ptct.solve([3, 3, 5], 2, epsilon=0, certificate=True).certificate
    certificate.save(tmp_path / "proof.json")
    assert ptct.check([3, 3, 5], certificate, 2) == ptct.Proof(26, 26)
    assert ptct.check([3, 3, 5], tmp_path / "proof.json", 2).lower_bound == 26
    assert command("check", "--rates", "3,3,5", "-m", 2, tmp_path / "proof.json").returncode == 0
    rejected = command("check", "--rates", "3,3,4", "-m", 2, tmp_path / "proof.json")
    assert rejected.returncode == 1
    with pytest.raises(ptct.CertificateRejected, match="rejected at instance"):
        ptct.check([3, 3, 4], certificate, 2)
    with pytest.raises(ValueError, match="not a certificate"):
        ptct.check([3, 3, 5], ptct.Certificate("[]"), 2)
    graded = ptct.grade([3, 3, 5], [[0, 2], [1]], 2, certificate=True)
    assert ptct.check(graded.instance, graded.certificate).lower_bound == graded.lower_bound


def test_instances_are_generated_saved_and_read(tmp_path):
    path = tmp_path / "instance.json"
    for family in ["unit", "bad"]:
        path.write_text(command("generate", "-f", family, "-n", 9, "-m", 3, "-s", 7).stdout)
        assert ptct.read_instance(path) == ptct.generate(family, 9, 3, seed=7)
    named = ptct.Instance({"pump, A": "1/3", "é": 2}, 2, t0=0.5, epsilon=0)
    named.save(path)
    assert ptct.read_instance(path) == named
    assert ptct.read_instance(path, machines=5).machines == 5
    with pytest.raises(OSError, match="missing"):
        named.save(tmp_path / "missing" / "instance.json")


@pytest.mark.filterwarnings("ignore")
def test_an_ambiguous_file_names_the_option_that_settles_it(tmp_path):
    path = tmp_path / "rates.txt"
    path.write_text("1,5\n2,5\n")
    with pytest.raises(ValueError, match='decimal_mark = "comma"'):
        ptct.read_instance(path, 2)
    assert ptct.read_instance(path, 2, decimal_mark="comma").rates == (1.5, 2.5)
    assert ptct.read_instance(path, 2, list=True, leave_out=[1, "last"]).rates == (5, 2)
    with pytest.raises(TypeError, match="none of the options"):
        ptct.read_instance(path, 2, colour="red")


def test_a_notebook_gets_a_gantt_chart():
    chart = ElementTree.fromstring(ptct.solve({"<b>": 3, "c": 5}, 2)._repr_svg_())
    assert "<b>" in [element.text for element in chart.iter()]
