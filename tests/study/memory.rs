//! A row never depends on how much memory the study happened to have.

use crate::Desk;

#[test]
fn a_run_gets_the_plan_s_memory_or_no_row() {
    // In the first plan the algorithm is short of memory, and in the second the reference.
    for grid in [
        "n = [3, 14]\nreference = 'none'",
        "algorithm = 'round-robin'\nreference_time_limit = 600\n[[grid]]\nn = 24\n\
         [[grid]]\nn = 3\nreference = 'none'",
    ] {
        let desk = Desk::studied(format!(
            "family = 'unit'\nm = 2\nmemory_limit = '200M'\n{grid}"
        ));
        desk.run("study plan.toml --out short --memory-limit 8K")
            .fails(3, "1 of 2 runs saved")
            .fails(3, "--memory-limit 200M makes the rest");
        assert_eq!(desk.rows("short/runs.csv")[0]["n"], "3");
        desk.run("study plan.toml --out short --memory-limit 200M")
            .succeeds();
        desk.assert_same_records("out", "short");
    }
}

#[test]
fn the_plan_s_own_limit_still_makes_a_row() {
    let desk = Desk::new("family = 'unit'\nm = 3\nn = 60\nreference = 'none'\nmemory_limit = '1M'");
    desk.run("study plan.toml --out out --memory-limit 1M")
        .succeeds();
    assert_eq!(desk.rows("out/runs.csv")[0]["limit"], "memory");
}

#[cfg(unix)]
#[test]
fn the_slurm_script_takes_the_smaller_of_two_memory_variables() {
    for (per_cpu, per_node, flags) in [
        ("2048", "", "--threads 2 --memory-limit 3072M\n"),
        ("2048", "64000", "--threads 2 --memory-limit 3072M\n"),
        ("2048", "0", "--threads 2 --memory-limit 3072M\n"),
        ("64000", "8000", "--threads 2 --memory-limit 6000M\n"),
        ("", "8000", "--threads 2 --memory-limit 6000M\n"),
        ("", "", "--threads 2\n"),
    ] {
        let mut script = std::process::Command::new("bash");
        script.args(["experiments/study.slurm", "plan", "out", "4"]);
        script.envs([
            ("PTCT", "echo"),
            ("SLURM_ARRAY_TASK_ID", "3"),
            ("SLURM_CPUS_PER_TASK", "2"),
            ("SLURM_MEM_PER_CPU", per_cpu),
            ("SLURM_MEM_PER_NODE", per_node),
        ]);
        let run = crate::Run::from(script.output().unwrap()).succeeds();
        let expected = format!("study plan --out out/shard-3 --shard 3/4 {flags}");
        assert_eq!(run.stdout, expected);
    }
}
