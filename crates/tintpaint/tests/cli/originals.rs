//! No file is replaced that the user did not mean, and none is painted twice.

use std::fs;
#[cfg(unix)]
use std::os::unix::fs::symlink;
use std::path::Path;

use image::ImageFormat;

use crate::common::*;
use crate::sandbox::{GREY, HALVED, Sandbox};

#[test]
fn backups_are_counted_and_left_alone() {
    let backups = ["in/a.png.bak", "in/a.png_original", "in/a.png~", "in/sub/a"];
    for input in ["in", "in/*"] {
        let sandbox = Sandbox::of_solid(GREY, &[&backups[..], &["in/a.png"]].concat());
        let run =
            sandbox.run(&format!("apply {input} -r --blacken 50% --in-place --json")).exits(0);
        assert_eq!(backups.map(|name| sandbox.pixel(name)), [GREY; 4]);
        assert_eq!(sandbox.pixel("in/a.png"), HALVED);
        let mut lines = run.says("note: 4 files").says("no image extension").json_lines();
        lines.retain(|line| line["status"] == "skipped" && line["note_codes"][0] == "protected");
        assert_eq!(lines.len(), 4);

        sandbox.run("apply in/a.png.bak --blacken 50% --in-place").exits(0);
        assert_eq!(sandbox.pixel("in/a.png.bak"), HALVED, "a named file is meant");
    }
}

#[test]
fn patterns_obey_the_folder_rules() {
    let stores = [".git/objects/a.png", ".dvc/cache/b.png", "art/.hg/c.png"];
    #[cfg(target_os = "linux")]
    let odd = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(b"caf\xE9.png");
    // Other systems refuse a name that is not Unicode.
    #[cfg(not(target_os = "linux"))]
    let odd = "café.png";
    for pattern in ["* -r", "**/*.png", "*.png */*.png"] {
        let sandbox = Sandbox::of_solid(GREY, &[&stores[..], &["a.png", "art/b.png"]].concat());
        sandbox.write("._a.png", b"\0\x05\x16\x07");
        sandbox.write("notes.txt", b"no image");
        sandbox.write(odd, &solid(GREY));
        let painted = [Path::new("a.png"), Path::new("art/b.png"), Path::new(odd)];
        let run = sandbox.run(&format!("apply {pattern} --blacken 50% --in-place --json")).exits(0);
        assert_eq!(run.json_lines().len(), painted.len(), "{pattern}");
        assert!(painted.iter().all(|name| sandbox.pixel(name) == HALVED), "{pattern}");
        assert_eq!(stores.map(|name| sandbox.pixel(name)), [GREY; 3], "{pattern}");
    }
}

#[cfg(unix)]
#[test]
fn a_rare_extension_is_an_images_and_a_link_to_a_backup_is_not() {
    let sandbox = Sandbox::of_solid(GREY, &["in/a.png.bak", "in/b.DIB"]);
    symlink("a.png.bak", sandbox.path("in/link.png")).unwrap();
    sandbox.run("apply in --blacken 50% --in-place").exits(0);
    assert_eq!([sandbox.pixel("in/a.png.bak"), sandbox.pixel("in/b.DIB")], [GREY, HALVED]);
}

#[test]
fn a_pattern_for_folders_takes_no_file_beside_them() {
    for pattern in ["in/*/", "in/**", "in/**/"] {
        let sandbox = Sandbox::of_solid(GREY, &["in/top.png", "in/sub/a.png"]);
        sandbox.run(&format!("apply {pattern} --blacken 50% --in-place")).exits(0);
        assert_eq!(
            [sandbox.pixel("in/top.png"), sandbox.pixel("in/sub/a.png")],
            [GREY, HALVED],
            "{pattern}"
        );
    }
}

#[test]
fn a_pattern_does_not_pick_up_the_output_folder() {
    let sandbox = Sandbox::of_solid(GREY, &["in/a.png"]);
    for pattern in ["* -r", "* -r", "*/*.png"] {
        sandbox.run(&format!("apply {pattern} --blacken 50% --out-dir out --overwrite")).exits(0);
    }
    assert_eq!((sandbox.list("out"), sandbox.pixel("out/a.png")), (vec!["a.png".into()], HALVED));
}

#[cfg(unix)]
#[test]
fn a_link_into_version_control_is_read_but_never_written_through() {
    let sandbox = Sandbox::of_solid(GREY, &[".dvc/cache/9f.png", "in/b.png"]);
    symlink("../.dvc/cache/9f.png", sandbox.path("in/a.png")).unwrap();
    symlink("../.dvc/cache", sandbox.path("in/store")).unwrap();
    sandbox.run("apply in -r --blacken 50% --out-dir out").exits(0);
    assert_eq!(sandbox.list("out"), ["a.png", "b.png"]);

    sandbox.run("apply in -r --blacken 50% --in-place").exits(0).says("inside .dvc");
    sandbox.run("apply in/a.png --blacken 50% --in-place").exits(1).says("inside .dvc");
    sandbox.assert_usage_error("apply out/b.png --tint red -o in/a.png", "inside .dvc");
    assert_eq!(sandbox.pixel("in/b.png"), HALVED);
    sandbox.run("apply out --tint red --out-dir in --overwrite").exits(0);
    assert_eq!(sandbox.pixel(".dvc/cache/9f.png"), GREY);
}

#[test]
fn an_input_is_known_under_any_name() {
    let sandbox = Sandbox::of_solid(GREY, &["in/a.png", "copy/.keep"]);
    fs::hard_link(sandbox.path("in/a.png"), sandbox.path("copy/a.png")).unwrap();
    sandbox.assert_usage_error("apply in/a.png --tint red -o copy/a.png", "also an input");
    sandbox.assert_usage_error("apply in/a.png --tint red -o new/../in/a.png", "also an input");
    sandbox.run("apply in --blacken 50% --out-dir copy --overwrite").exits(0);
    assert_eq!([sandbox.pixel("in/a.png"), sandbox.pixel("copy/a.png")], [GREY, HALVED]);
}

#[cfg(target_os = "linux")]
#[test]
fn an_input_is_known_through_a_mount() {
    use crate::sandbox::{BINARY, Run};

    let sandbox = Sandbox::of_solid(GREY, &["in/a.png", "mount/.keep"]);
    let mounted = |line: &str| {
        let mut command = std::process::Command::new("unshare");
        let script = format!("mount --bind in mount && exec \"$0\" {line}");
        command.args(["-rm", "sh", "-c", &script, BINARY]).current_dir(sandbox.path(""));
        command.output().map(Run)
    };
    if !mounted("--version").is_ok_and(|run| run.0.status.success()) {
        return eprintln!("this system allows no private mounts");
    }
    for output in ["in/a.png -o mount/a.png", "in --out-dir mount --overwrite"] {
        mounted(&format!("apply --tint red {output}")).unwrap().exits(2).says("also an input");
    }
    mounted("apply in mount --blacken 50% --in-place").unwrap().exits(0);
    assert_eq!(sandbox.pixel("in/a.png"), HALVED, "painted once");
}

#[test]
fn a_file_that_is_no_image_is_not_an_output() {
    let sandbox = Sandbox::of_solid(GREY, &["a.png"]);
    sandbox.write("README", b"words");
    sandbox.assert_usage_error("apply a.png --tint red -o README", "is no image");
    assert_eq!(sandbox.read("README"), b"words");
    for flag in [" --overwrite", ""] {
        sandbox.run(&format!("apply a.png --blacken 50% -o README{flag}")).exits(0);
    }
}

#[test]
fn a_table_replaces_only_a_table() {
    let files: [(&str, &[u8]); 3] =
        [("in.mp4", b"\0\0\0\x14ftypisom"), ("clip.xyz", b"\0\x01"), ("notes.txt", b"words")];
    let sandbox = Sandbox::with(&files);
    for (name, bytes) in files {
        sandbox.assert_usage_error(&format!("lut --tint teal -o {name}"), "NAME.cube");
        assert_eq!(sandbox.read(name), bytes);
    }
    sandbox.assert_usage_error("lut --tint teal -o new.MOV", "ffmpeg");
    for name in ["a.cube", "a.cube", "a.lut", "a.lut"] {
        sandbox.run(&format!("lut --tint teal --size 2 -o {name}")).exits(0);
    }
}

#[test]
fn a_tiff_that_may_hold_more_than_it_shows_is_not_replaced() {
    let preview = encode(gradient(8, 8), ImageFormat::Tiff);
    let with_sensor_data = [&preview[..], &noise(40, 40)].concat();
    let sandbox = Sandbox::with(&[("in/a.NEF", &preview), ("in/b.tif", &with_sensor_data)]);
    let run = sandbox.run("apply in --tint red --in-place").exits(1);
    run.says("camera raw files (NEF)").says("4800 of its bytes belong to no TIFF tag");
    assert!(sandbox.read("in/a.NEF") == preview && sandbox.read("in/b.tif") == with_sensor_data);
    sandbox.run("apply in/b.tif --tint red -o b.tif").exits(0).says("copied 4800 bytes");
    assert!(sandbox.read("b.tif").ends_with(&noise(40, 40)));
}

#[test]
fn an_original_that_would_not_change_is_not_touched() {
    let black = encode(image::RgbImage::new(16, 16), ImageFormat::Jpeg);
    let sandbox = Sandbox::with(&[("in/a.jpg", &black), ("in/b.png", &solid(GREY))]);
    let long_ago = std::time::UNIX_EPOCH + std::time::Duration::from_secs(1 << 30);
    let file = || fs::File::options().write(true).open(sandbox.path("in/a.jpg")).unwrap();
    file().set_modified(long_ago).unwrap();
    let run = sandbox.run("apply in --tint red --in-place").exits(0);
    run.says("a.jpg: changed no pixel").says("--fill").says("1 written, 1 with colours unchanged");
    assert_eq!(file().metadata().unwrap().modified().unwrap(), long_ago);
    assert!(sandbox.read("in/a.jpg") == black);
}
