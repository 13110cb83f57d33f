//! What the targets on files share.

use std::sync::Once;

use tintpaint::{FileOptions, Format, Recipe, Threads};

pub const FORMATS: [Format; 7] =
    [Format::Avif, Format::Png, Format::Jpeg, Format::Tiff, Format::Gif, Format::WebP, Format::Bmp];

pub fn recolor(
    file: &[u8],
    format: Option<Format>,
    strip: bool,
    threads: Threads,
) -> Result<Vec<u8>, tintpaint::Error> {
    // A panic in a codec crate is that file's error, by design. One in our code is a finding.
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let abort = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if panic.location().is_none_or(|place| !place.file().contains("registry")) {
                abort(panic);
            }
        }));
    });
    let mut options = FileOptions::default();
    (options.format, options.strip, options.max_pixels) = (format, strip, 20_000);
    // Dark pixels stay as they are, so some of a JPEG's coefficients are copied.
    Ok(Recipe::new()
        .tint([255, 128, 0].into())
        .whiten(0.1)
        .only_value(0.3..=1.0)
        .threads(threads)
        .apply_bytes(file, &options)?
        .0)
}

/// Whatever is written must open again.
pub fn check(file: &[u8], choice: u8) {
    let format = FORMATS.get(usize::from(choice % 12)).copied();
    if let Ok(output) = recolor(file, format, choice >= 192, Threads::Calling) {
        recolor(&output, None, false, Threads::Calling).expect("our own output");
    }
}
