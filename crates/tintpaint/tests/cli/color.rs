//! `tintpaint color`.

use serde_json::json;

use crate::sandbox::{Run, Sandbox};

#[test]
fn json_has_every_model() {
    let sandbox = Sandbox::with(&[]);
    let expected = json!({
        "hex": "#00ff00", "rgb": [0.0, 1.0, 0.0], "hsv": [120.0, 1.0, 1.0], "hsl": [120.0, 1.0, 0.5],
        "hwb": [120.0, 0.0, 0.0], "triangle": [120.0, 1.0, 0.333333333333], "yiq": [0.59, -0.28, -0.52],
    });
    let mut green = sandbox.run("color red --shift-hue 120 --json").exits(0).json_lines().remove(0);
    let ntsc = green.as_object_mut().unwrap().remove("triangle_ntsc").unwrap();
    assert_eq!(green, expected);
    assert!((ntsc[0].as_f64().unwrap() - 156.58).abs() < 0.01 && ntsc[2] == 0.59, "{ntsc}");

    let grey = sandbox.run("color hwb(219~31%~84%) --json").exits(0).json_lines().remove(0);
    assert_eq!(grey["hex"], "#454545");
    assert!(
        ["hsv", "hsl", "hwb", "triangle", "triangle_ntsc"]
            .iter()
            .all(|model| grey[model][0].is_null())
    );
}

#[test]
fn ramps_are_drawn_only_where_color_is_wanted() {
    let sandbox = Sandbox::with(&[]);
    let output = |variables: &[(&str, &str)]| {
        let mut command = sandbox.command("color 3399ff");
        command.envs(variables.iter().copied());
        Run::from(command).exits(0).stdout()
    };
    assert!(output(&[]).contains("210.0°") && !output(&[]).contains('\x1B'));
    let drawn = output(&[("CLICOLOR_FORCE", "1"), ("COLORTERM", "truecolor")]);
    assert!(
        drawn.contains("48;2;51;153;255m")
            && drawn.contains("blackness")
            && drawn.matches('|').count() == 3
    );
    assert!(output(&[("CLICOLOR_FORCE", "1"), ("COLORTERM", "")]).contains(if cfg!(windows) {
        "48;2;"
    } else {
        "48;5;"
    }));
    assert!(!output(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]).contains('\x1B'));
}
