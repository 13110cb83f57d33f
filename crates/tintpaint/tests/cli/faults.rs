//! Full disks, kills, permissions and memory limits.

use std::fs::{self, Permissions};
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};

use image::ImageFormat;

use crate::common::*;
use crate::originals::follow_advice;
use crate::sandbox::{BINARY, Run, Sandbox};

#[test]
fn a_write_that_fails_midway_leaves_the_original_whole() {
    let large = encode(noise(400, 400), ImageFormat::Bmp);
    let sandbox = Sandbox::with(&[("in/large.bmp", &large), ("in/small.png", &solid([200; 3]))]);
    sandbox
        .run_after("ulimit -f 100", "apply in --tint ff8000 --in-place")
        .exits(1)
        .says("large.bmp: cannot write");
    assert!(sandbox.read("in/large.bmp") == large);
    assert_eq!(sandbox.pixel("in/small.png"), [200, 100, 0]);
    assert_eq!(sandbox.list("in"), ["large.bmp", "small.png"]);
}

/// Starts a batch in place, and returns it with the original once a write is under way.
fn start_writing(sandbox: &Sandbox) -> (Child, Vec<u8>) {
    let original = png(noise(900, 900));
    (0..24).for_each(|index| sandbox.write(format!("in/{index}.png"), &original));
    let mut child = sandbox
        .command("apply in --whiten 1% --in-place --threads 2")
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    while sandbox.list("in").len() <= 24 {
        assert!(child.try_wait().unwrap().is_none(), "no temporary file was seen");
    }
    (child, original)
}

fn assert_old_or_new(sandbox: &Sandbox, original: &[u8]) {
    let new = sandbox.pipe("apply - --whiten 1% -o -", original).exits(0).0.stdout;
    let files: Vec<Vec<u8>> =
        (0..24).map(|index| sandbox.read(format!("in/{index}.png"))).collect();
    assert!(files.iter().all(|file| file == original || *file == new));
}

#[test]
fn a_kill_leaves_every_file_whole() {
    let sandbox = Sandbox::with(&[]);
    let (mut child, original) = start_writing(&sandbox);
    child.kill().unwrap();
    child.wait().unwrap();
    assert_old_or_new(&sandbox, &original);
    sandbox.run("apply in --whiten 1% --in-place --dry-run").exits(0).says("24 to write");
}

#[test]
fn an_interrupt_leaves_no_temporary_file_and_the_command_that_finishes() {
    let sandbox = Sandbox::with(&[]);
    let (child, original) = start_writing(&sandbox);
    let twice = format!("kill -INT {0}; sleep 0.01; kill -INT {0}", child.id());
    Command::new("sh").args(["-c", &twice]).output().unwrap();
    let stopped = Run(child.wait_with_output().unwrap()).exits(130).says("not begun");
    assert_old_or_new(&sandbox, &original);
    assert_eq!(sandbox.list("in").len(), 24);
    follow_advice(&sandbox, stopped).exits(0);
    assert_old_or_new(&sandbox, &original);
    assert!((0..24).all(|index| sandbox.read(format!("in/{index}.png")) != original));
}

#[test]
fn a_read_only_folder_is_an_error_that_loses_nothing() {
    let sandbox = Sandbox::with(&[("in/a.png", &solid([200; 3]))]);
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
    assert_eq!(sandbox.pixel("in/a.png"), [200; 3]);
    set_mode("in", 0o755);
}

#[test]
fn a_pipe_is_written_to_and_not_replaced() {
    let sandbox = Sandbox::with(&[("a.png", &solid([200; 3]))]);
    assert!(Command::new("mkfifo").arg(sandbox.path("pipe")).status().unwrap().success());
    let mut child = sandbox.command("apply a.png --tint ff8000 -o pipe").spawn().unwrap();
    assert_eq!(sandbox.pixel("pipe"), [200, 100, 0]);
    assert!(child.wait().unwrap().success());
    assert!(fs::metadata(sandbox.path("pipe")).unwrap().file_type().is_fifo());
}

/// A small file that claims to be `side` pixels square.
fn claiming(side: u32) -> Vec<u8> {
    let mut file = encode(gradient(8, 8), ImageFormat::Qoi);
    file[4..12].copy_from_slice([side.to_be_bytes(); 2].as_flattened());
    file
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
