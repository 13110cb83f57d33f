//! Errors and notes name options as Rust does, and never as the command's flags.

use tintpaint::{Color, FileOptions, Recipe};

use crate::common::solid;

#[test]
fn errors_name_methods_and_fields() {
    let (grey, red) = (Color::from([99; 3]), Color::from([255, 0, 0]));
    let mut small = FileOptions::default();
    small.max_pixels = 0;
    for (recipe, options, words) in [
        (Recipe::new().replace(grey, red), FileOptions::default(), "like() and recolor()"),
        (Recipe::new().add_whiteness(2.0), FileOptions::default(), "add_whiteness must be"),
        (Recipe::new().tint(red), small, "raise FileOptions::max_pixels"),
    ] {
        let said = recipe.apply_bytes(&solid([200; 3]), &options).unwrap_err().to_string();
        assert!(said.contains(words) && !said.contains("--"), "{said}");
    }
}

#[test]
fn notes_name_methods_and_fields() {
    let mut options = FileOptions::default();
    options.quality = Some(5);
    let recipe = Recipe::new().whiten(0.5).within(3);
    let (_, report) = recipe.apply_bytes(&solid([200; 3]), &options).unwrap();
    let wanted =
        ["within() does nothing without swap()", "PNG has no use for FileOptions::quality"];
    assert_eq!(report.notes, wanted);
}
