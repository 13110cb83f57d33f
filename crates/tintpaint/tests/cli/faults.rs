//! Full disks, permissions and memory limits.

use std::fs::{self, Permissions};
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::Command;

use image::ImageFormat;

use crate::common::*;
use crate::sandbox::{BINARY, GREY, HALVED, Run, Sandbox};

#[test]
fn a_write_that_fails_midway_leaves_the_original_whole() {
    let large = encode(noise(400, 400), ImageFormat::Bmp);
    let sandbox = Sandbox::with(&[("in/large.bmp", &large), ("in/small.png", &solid(GREY))]);
    sandbox
        .run_after("ulimit -f 100", "apply in --tint ff8000 --in-place")
        .exits(1)
        .says("large.bmp: cannot write");
    assert!(sandbox.read("in/large.bmp") == large);
    assert_eq!(sandbox.pixel("in/small.png"), [200, 100, 0]);
    assert_eq!(sandbox.list("in"), ["large.bmp", "small.png"]);
}

#[test]
fn after_a_full_disk_the_same_command_finishes_the_batch() {
    let large = encode(noise(400, 400), ImageFormat::Bmp);
    let names = ["in/large one.bmp", "in/line\nbreak.bmp"];
    let sandbox =
        Sandbox::with(&[(names[0], &large), (names[1], &large), ("in/a.png", &solid(GREY))]);
    let flags = "--tint 'rgb(9, 9, 9)' --shift-hue -10 --blacken 50% --replace red blue --whiten 0 \
                 --invert-lightness --invert-lightness";
    let expected =
        sandbox.run_after("true", &format!("apply '{}' {flags} -o -", names[0])).0.stdout;
    let line = format!("apply in {flags} --in-place");
    sandbox.run_after("ulimit -f 100", &line).exits(1);
    sandbox.run_after("true", &line).exits(0).says("2 written, 1 skipped");
    assert!(names.iter().all(|name| sandbox.read(name) == expected) && expected != large);
    assert_eq!((sandbox.pixel("in/a.png"), sandbox.list("in").len()), (HALVED, 3));
}

/// Stands in for a network share by making the calls that wait for the disk fail.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[test]
fn a_disk_that_cannot_sync_is_written_and_one_that_fails_to_is_not() {
    let source = "#include <errno.h>\nint fsync(int file) { errno = CAUSE; return -1; }\n\
                  int fdatasync(int file) { return fsync(file); }\n";
    for (cause, status, pixel) in [("ENOTSUP", 0, HALVED), ("EINVAL", 0, HALVED), ("EIO", 1, GREY)]
    {
        let sandbox = Sandbox::with(&[("disk.c", source.as_bytes()), ("a.png", &solid(GREY))]);
        let build = format!("cc -shared -fPIC -DCAUSE={cause} disk.c -o disk.so");
        let shell = format!("{build} && export LD_PRELOAD=$PWD/disk.so");
        sandbox.run_after(&shell, "apply a.png --blacken 50% --in-place").exits(status);
        assert_eq!(sandbox.pixel("a.png"), pixel, "{cause}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn output_that_cannot_be_written_is_an_error() {
    let sandbox = Sandbox::of_solid(GREY, &["a.png"]);
    for line in [
        "apply a.png --tint red -o b.png --json",
        "apply a.png --tint red --out-dir out --dry-run",
        "apply a.png --tint red -o -",
        "color red --json",
        "completions bash",
        "--help",
    ] {
        sandbox.run_after("exec >/dev/full", line).exits(1).says("No space left");
    }
}

#[test]
fn a_read_only_folder_is_an_error_that_loses_nothing() {
    let sandbox = Sandbox::with(&[("in/a.png", &solid(GREY))]);
    let set_mode =
        |name, mode| fs::set_permissions(sandbox.path(name), Permissions::from_mode(mode)).unwrap();
    set_mode("", 0o755);
    set_mode("in", 0o555);
    // Root may write anywhere, so the program runs as nobody, from a copy that nobody can reach.
    assert!(
        Command::new("cp").arg(BINARY).arg(sandbox.path("tintpaint")).status().unwrap().success()
    );
    let mut command = Command::new(sandbox.path("tintpaint"));
    command.args(["apply", "in", "--tint", "red", "--in-place"]).current_dir(sandbox.path(""));
    if fs::metadata(sandbox.path("in")).unwrap().uid() == 0 {
        command.uid(65534).gid(65534);
    }
    Run::from(command).exits(1).says("a.png: cannot write").says("permissions");
    assert_eq!(sandbox.pixel("in/a.png"), GREY);
    set_mode("in", 0o755);
}

#[test]
fn a_pipe_is_written_to_and_not_replaced() {
    let sandbox = Sandbox::with(&[("a.png", &solid(GREY))]);
    assert!(Command::new("mkfifo").arg(sandbox.path("pipe")).status().unwrap().success());
    let mut child = sandbox.command("apply a.png --tint ff8000 -o pipe").spawn().unwrap();
    assert_eq!(sandbox.pixel("pipe"), [200, 100, 0]);
    assert!(child.wait().unwrap().success());
    assert!(fs::metadata(sandbox.path("pipe")).unwrap().file_type().is_fifo());
}

#[test]
fn a_pipe_in_the_way_is_refused_rather_than_waited_for() {
    let sandbox = Sandbox::of_solid(GREY, &["in/a.png", "out/b.png"]);
    assert!(Command::new("mkfifo").arg(sandbox.path("out/a.png")).status().unwrap().success());
    sandbox.assert_usage_error("apply in --tint red --out-dir out --overwrite", "a pipe");
    sandbox.assert_usage_error(
        "apply in/a.png --at 1,1 --tint red -o c.png --save-mask out/a.png --overwrite",
        "a pipe",
    );
    sandbox
        .run("apply in/a.png --tint red -o out/a.png --overwrite")
        .exits(1)
        .says("nothing reads");
    sandbox.run("apply out/a.png --tint red --in-place").exits(1).says("a pipe");
}

#[cfg(target_os = "linux")]
#[test]
fn a_batch_past_the_limit_on_outputs_is_refused_in_little_memory() {
    let colors = String::from_iter((0..20_000).map(|code| format!("#{code:06x}\n")));
    let sandbox = Sandbox::with(&[("list", colors.as_bytes())]);
    (0..2000).for_each(|index| sandbox.write(format!("in/{index}.png"), b""));
    let line = "apply in --tint {} --each-from list --out-dir out --dry-run";
    sandbox.run_after("ulimit -v 500000", line).exits(2).says("a batch may have 2000000");
}

/// A file that claims to be `side` pixels square, with runs enough for 400 million.
fn claiming(side: u32) -> Vec<u8> {
    const RUN_OF_62: u8 = 0xFD;
    let mut file = encode(gradient(8, 8), ImageFormat::Qoi);
    file[4..12].copy_from_slice([side.to_be_bytes(); 2].as_flattened());
    [&file[..14], &vec![RUN_OF_62; 400_000_000 / 62], &file[14..]].concat()
}

#[cfg(target_os = "linux")]
#[test]
fn huge_headers_fail_one_by_one_under_a_memory_cap() {
    let sandbox = Sandbox::with(&[
        ("in/over.qoi", &claiming(60_000)),
        ("in/under.qoi", &claiming(19_900)),
        ("in/ok.png", &solid([9; 3])),
    ]);
    let run = sandbox
        .run_after("ulimit -v 1048576", "apply in --tint red --out-dir out --threads 2")
        .exits(1);
    run.says("over.qoi: 3600000000 pixels")
        .says("--max-pixels")
        .says("under.qoi: not enough memory");
    assert_eq!(sandbox.list("out"), ["ok.png"]);
}
