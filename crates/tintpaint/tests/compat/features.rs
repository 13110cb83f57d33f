//! The Cargo features that a dependent's manifest may name.

const MANIFEST: &str = include_str!("../../Cargo.toml");

#[test]
fn every_feature_is_still_declared() {
    let table = MANIFEST.lines().skip_while(|line| *line != "[features]").skip(1);
    let declared: Vec<&str> = table
        .take_while(|line| !line.starts_with('['))
        .filter_map(|line| Some(line.split_once('=')?.0.trim()))
        .collect();
    let codecs =
        ["bmp", "exr", "gif", "hdr", "ico", "jpeg", "png", "pnm", "qoi", "tga", "tiff", "webp"];
    for feature in ["default", "cli", "all-formats"].into_iter().chain(codecs) {
        assert!(declared.contains(&feature), "{feature}");
    }
    // A dependent with the default features has the command, and with it every codec.
    let default = MANIFEST.split_once("\ndefault = [").unwrap().1.split_once(']').unwrap().0;
    assert!(default.contains("\"cli\""));
}
