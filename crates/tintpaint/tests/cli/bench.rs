//! The shape of `tintpaint bench`. Its figures are never asserted.

use tintpaint::Backend;

use crate::common::*;
use crate::sandbox::Sandbox;

#[test]
fn json_has_a_record_for_each_back_end_the_plain_loop_and_the_memory_limit() {
    let run = Sandbox::with(&[])
        .run("bench --filter masked-chain --layout bgra16 --pixels 1k --json")
        .exits(0);
    let records: Vec<serde_json::Value> = serde_json::from_str(&run.stdout()).unwrap();
    let alone: Vec<&str> = records
        .iter()
        .filter(|record| record["threads"] == 1)
        .map(|record| record["backend"].as_str().unwrap())
        .collect();
    let mut expected: Vec<_> = Backend::available().map(Backend::name).chain(["memory"]).collect();
    expected.insert(1, "plain");
    assert_eq!(alone, expected);
    for record in &records {
        assert!(
            record["filter"] == "masked-chain"
                && record["layout"] == "bgra16"
                && record["pixels"] == 1000,
            "{record}"
        );
        assert!(record["mpx_per_s"].is_f64(), "{record}");
    }
}

#[test]
fn the_table_takes_its_size_from_an_image() {
    let sandbox = Sandbox::with(&[("a.png", &png(gradient(30, 20)))]);
    let table = sandbox.run("bench a.png --filter tint --layout rgb8").exits(0).stdout();
    assert!(
        table.starts_with("tint, rgb8, 600 pixels\n") && table.contains("vs plain  vs scalar"),
        "{table}"
    );
}
