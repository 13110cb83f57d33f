//! `tintpaint lut`.

use crate::sandbox::Sandbox;

#[test]
fn the_cube_lists_red_fastest() {
    let sandbox = Sandbox::with(&[]);
    sandbox.run("lut --shift-hue 120 --blacken 50% --size 3 -o look.cube").exits(0);
    let text = String::from_utf8(sandbox.read("look.cube")).unwrap();
    let points: Vec<&str> =
        text.lines().filter(|line| line.starts_with(|c: char| c.is_ascii_digit())).collect();
    assert!(text.contains("LUT_3D_SIZE 3\n"));
    assert_eq!(points.len(), 27);
    assert_eq!(
        [points[1], points[6], points[18]],
        ["0.000000 0.250000 0.000000", "0.000000 0.000000 0.500000", "0.500000 0.000000 0.000000"]
    );
}

#[test]
fn a_cube_needs_a_filter_a_sane_size_and_no_mask() {
    let sandbox = Sandbox::with(&[]);
    sandbox.assert_usage_error("lut -o a.cube", "no filter");
    sandbox.assert_usage_error("lut --tint red --size 1 -o a.cube", "between 2 and 256");
    sandbox.assert_usage_error("lut --tint red --mask m.png -o a.cube", "--mask");
    sandbox.assert_usage_error("lut --tint red -o photo.PNG", "NAME.cube");
}
