//! `ptct solve` as its users see it.

mod common;

use common::ptct;
use serde_json::json;

#[test]
fn json_gives_the_exact_total_and_positions_from_one() {
    let args = ["solve", "--rates", "5,0.5,3", "-m", "2", "--json"];
    let answer = ptct(&args).succeeds().json();
    assert_eq!(answer["total"], "29/2");
    assert_eq!(answer["schedule"], json!([[2, 1], [3]]));
}
