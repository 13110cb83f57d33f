//! Files that go through in bands: their memory, and damage that turns up late.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::process::Command;

use image::{GrayImage, ImageFormat, Luma, RgbImage};

use crate::common::*;
use crate::sandbox::*;

/// The most memory that the process has had, in bytes, watched until it ends.
fn peak_memory(mut command: Command) -> usize {
    let mut child = command.spawn().unwrap();
    let mut peak = 0;
    while child.try_wait().unwrap().is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let kibibytes = status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse().ok());
        peak = kibibytes.unwrap_or(peak);
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    assert!(child.wait().unwrap().success() && peak > 0);
    peak * 1024
}

#[test]
fn memory_follows_the_threads_and_not_the_files() {
    let image: RgbImage = gradient(3000, 2000);
    let bound = 2 * image.len() * 5 / 2 + 40_000_000;
    let sandbox = Sandbox::with(&[("source.png", &png(image))]);
    sandbox.run("apply source.png --whiten 0 -o source.jpg").exits(0);
    for index in 0..20 {
        let extension = ["png", "jpg"][index % 2];
        sandbox
            .write(format!("in/{index}.{extension}"), &sandbox.read(format!("source.{extension}")));
    }
    let peak = peak_memory(sandbox.command("apply in --tint teal --out-dir out --threads 2 -q"));
    assert!(peak <= bound, "{peak} bytes against {bound}");
}

/// Each of these streams, in and out.
const EXTENSIONS: [&str; 6] = ["jpg", "png", "tif", "bmp", "ppm", "tga"];

#[test]
fn memory_stays_below_the_size_of_the_image_with_a_mask_and_variants_too() {
    // Too large for the image or the mask to be held.
    let (width, height) = (2000, 8500);
    let image = gradient(width, height);
    let mask =
        GrayImage::from_fn(width, height, |_, y| Luma([if y < height / 2 { 0 } else { 255 }]));
    let bound = image.len() * 2 / 3;
    let sandbox = Sandbox::with(&[
        ("source.bmp", &encode(image.clone(), ImageFormat::Bmp)),
        ("mask.png", &png(mask)),
    ]);
    for extension in EXTENSIONS {
        let steps = [
            format!("apply source.bmp --whiten 0 --effort fast -q -o in.{extension}"),
            format!(
                "apply in.{extension} --tint {{}} --each ff8000 --each red --mask mask.png --effort fast -q --out-dir {extension}"
            ),
        ];
        for step in steps {
            let peak = peak_memory(sandbox.command(&format!("{step} --threads 2")));
            assert!(peak < bound, "{step}: {peak} bytes against {bound}");
        }
    }
    let painted = decode(&sandbox.read("png/in-ff8000.png")).into_rgb8();
    for y in [0, height / 2 - 1, height / 2, height - 1] {
        let before = image[(700, y)].0;
        assert_eq!(
            painted[(700, y)].0,
            if y < height / 2 { before } else { orange(before) },
            "row {y}"
        );
    }
}

/// Several bands, in a file that is too large to be read at once.
fn large_file(sandbox: &Sandbox, extension: &str) -> Vec<u8> {
    sandbox.write("source.bmp", &encode(noise(700, 900), ImageFormat::Bmp));
    sandbox
        .run(&format!("apply source.bmp --whiten 0 --quality 100 --overwrite -o whole.{extension}"))
        .exits(0);
    let file = sandbox.read(format!("whole.{extension}"));
    assert!(file.len() > 1 << 20);
    file
}

#[test]
fn damage_in_the_last_band_leaves_no_output_and_the_original() {
    for extension in ["jpg", "png", "tif"] {
        let sandbox = Sandbox::with(&[]);
        let mut file = large_file(&sandbox, extension);
        // The file keeps its length and its ending, so only decoding finds this.
        let end = file.len() - 40;
        file[end - 600..end].as_chunks_mut().0.fill([0xFF, 0]);
        let name = format!("in/late.{extension}");
        sandbox.write(&name, &file);
        sandbox.write("out/old.webp", b"an earlier output");
        for threads in [1, 2] {
            for destination in [
                "--in-place",
                "--out-dir out/new",
                "--each red --each blue --out-dir out",
                "--overwrite -o out/old.webp",
                "-o -",
            ] {
                let paint = if destination.contains("--each") { "{}" } else { "red" };
                let run = sandbox
                    .run(&format!("apply {name} --tint {paint} --threads {threads} {destination}"));
                assert_eq!(
                    run.exits(1)
                        .says(&format!("{name}: the file is truncated or corrupt"))
                        .stdout(),
                    ""
                );
                assert_eq!(
                    (sandbox.list("in").len(), sandbox.list("out")),
                    (1, vec!["old.webp".to_owned()])
                );
            }
        }
        assert!(!sandbox.path("out/new").exists());
        assert!(
            sandbox.read(&name) == file && sandbox.read("out/old.webp") == b"an earlier output"
        );
    }
}

#[test]
fn damage_late_in_a_large_mask_is_blamed_on_the_mask() {
    let mut mask = png(GrayImage::from_pixel(2000, 8500, Luma([255])));
    let at = mask.len() - 100;
    mask[at] ^= 1;
    let sandbox =
        Sandbox::with(&[("in.png", &png(GrayImage::new(2000, 8500))), ("mask.png", &mask)]);
    sandbox
        .run("apply in.png --whiten 9% --mask mask.png --effort fast -o out.png")
        .exits(1)
        .says("mask.png: the file is truncated");
    assert_eq!(sandbox.list(""), ["in.png", "mask.png"]);
}

#[test]
fn a_large_file_that_does_not_change_is_copied_or_left_alone() {
    for extension in EXTENSIONS {
        let sandbox = Sandbox::with(&[]);
        let (file, name) = (large_file(&sandbox, extension), format!("whole.{extension}"));
        let inode = || fs::metadata(sandbox.path(&name)).unwrap().ino();
        let (before, listed) = (inode(), sandbox.list(""));
        sandbox.run(&format!("apply {name} --whiten 0 --in-place")).exits(0).says("as it was");
        sandbox.run_after("ulimit -f 100", &format!("apply {name} --whiten 0 --in-place")).exits(0);
        assert_eq!((inode(), sandbox.list("")), (before, listed));
        sandbox.run(&format!("apply {name} --whiten 0 -o copy.{extension}")).exits(0);
        assert!(sandbox.read(format!("copy.{extension}")) == file);
        assert!(sandbox.run(&format!("apply {name} --whiten 0 -o -")).exits(0).0.stdout == file);
    }
}
