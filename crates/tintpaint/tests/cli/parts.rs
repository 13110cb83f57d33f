//! `--part`.

use serde_json::json;

use crate::common::decode;
use crate::doubts::pair;
use crate::sandbox::Sandbox;

fn shop() -> Sandbox {
    Sandbox::with(&[
        ("both.png", &pair([200, 0, 0], [0, 0, 200])),
        ("one.png", &pair([200, 0, 0], [255; 3])),
        ("a.svg", br#"<svg xmlns="http://www.w3.org/2000/svg" fill="red"/>"#),
    ])
}

const BODY: &str = "--part body --like c80000 --reach 40% --recolor {}";
const TRIM: &str = "--part trim --like 0000c8 --reach 45% --recolor gold";

#[test]
fn each_variant_paints_every_part_and_the_mask_has_them_all() {
    let sandbox = shop();
    let flags = "--each teal --each purple --out-dir out --save-mask m.png --json";
    let lines = sandbox.run(&format!("apply both.png {BODY} {TRIM} {flags}")).exits(0).json_lines();
    let parts = json!([
        {"name": "body", "color": "#c80000", "share": 0.125, "sure": true},
        {"name": "trim", "color": "#0000c8", "share": 0.125, "sure": true},
    ]);
    assert_eq!(lines.len(), 2);
    let read = |name: &str| decode(&sandbox.read(name)).to_rgb8();
    for line in lines {
        assert_eq!((&line["parts"], &line["selection"]["share"]), (&parts, &json!(0.25)));
        let body = if line["variant"] == "teal" { [0, 128, 128] } else { [128, 0, 128] };
        assert!(
            read(line["output"].as_str().unwrap()) == decode(&pair(body, [255, 215, 0])).to_rgb8()
        );
    }
    assert_eq!([10, 30, 50].map(|x| read("m.png")[(x, 20)][0]), [0, 255, 255]);
}

#[test]
fn a_file_that_lacks_one_part_is_in_doubt() {
    let command = format!("apply one.png {} {TRIM}", BODY.replace("{}", "teal"));
    let sandbox = shop();
    sandbox.run(&format!("{command} --out-dir out")).exits(3).says("part trim: selected nothing");
    assert!(sandbox.path("out/doubtful/one.png").exists());
    sandbox.run(&format!("{command} --in-place")).exits(1).says("kept the original");
}

#[test]
fn what_cannot_be_done_with_parts_is_refused() {
    for (command, status, words) in [
        (
            "apply both.png --at 30,20 --recolor teal --at 50,20 --recolor gold -o b.png",
            2,
            "--part",
        ),
        ("apply both.png --only-hue 0..9 --tint teal --only-hue 9..20 -o b.png", 2, "--part"),
        ("apply both.png --part a --tint teal --part a --tint red -o b.png", 2, "its own name"),
        ("apply both.png --part a --tint teal --part b -o b.png", 2, "part b: there is no filter"),
        ("apply a.svg --part a --tint teal -o b.svg", 1, "--part"),
        ("lut --part a --tint teal -o b.cube", 2, "--part"),
    ] {
        shop().run(command).exits(status).says(words);
    }
}
