//! Finding the colours of SVG: as a whole file, and as the CSS of a well-formed one.

#![no_main]

use tintpaint::{FileOptions, Format, Recipe};

fn check(file: &[u8]) {
    let mut options = FileOptions::default();
    options.max_pixels = 1 << 16;
    let apply = |recipe: Recipe, file: &[u8]| recipe.apply_bytes(file, &options);
    let Ok((painted, report)) = apply(Recipe::new().invert_lightness(), file) else { return };
    if report.format == Format::Svg {
        assert_eq!(apply(Recipe::new(), file).expect("it was read before").0, file);
        assert_eq!(
            apply(Recipe::new(), &painted).expect("painting keeps it well-formed").0,
            painted
        );
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    check(data);
    let css = String::from_utf8_lossy(data).replace('<', "&lt;").replace('"', "&quot;");
    let shapes = format!(
        r#"<g class="a" id="b" style="{css}"><path fill="{css}"/><stop/><rect class="a b"/></g>"#
    );
    check(format!("<svg><style>{css}</style>{shapes}<mask>{shapes}</mask></svg>").as_bytes());
});
