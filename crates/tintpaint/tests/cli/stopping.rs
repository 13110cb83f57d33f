//! A batch that is killed or interrupted.

use std::process::{Child, Stdio};

use crate::common::*;
use crate::sandbox::Sandbox;

/// Large enough to be caught halfway. Under Wine the tests are not optimized.
const SIDE: u32 = if cfg!(windows) { 200 } else { 900 };

/// Starts a batch in place, and returns it with the original once a write is under way.
fn start_writing(sandbox: &Sandbox) -> (Child, Vec<u8>) {
    let original = png(noise(SIDE, SIDE));
    (0..24).for_each(|index| sandbox.write(format!("in/{index}.png"), &original));
    let mut command = sandbox.command("apply in --whiten 1% --in-place --threads 2");
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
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

#[cfg(unix)]
#[test]
fn an_interrupt_leaves_no_temporary_file_and_the_command_that_finishes() {
    let sandbox = Sandbox::with(&[]);
    let (child, original) = start_writing(&sandbox);
    let twice = format!("kill -INT {0}; sleep 0.01; kill -INT {0}", child.id());
    std::process::Command::new("sh").args(["-c", &twice]).output().unwrap();
    let stopped =
        crate::sandbox::Run(child.wait_with_output().unwrap()).exits(130).says("not begun");
    assert_old_or_new(&sandbox, &original);
    assert_eq!(sandbox.list("in").len(), 24);
    sandbox.follow_advice(stopped).exits(0);
    assert_old_or_new(&sandbox, &original);
    assert!((0..24).all(|index| sandbox.read(format!("in/{index}.png")) != original));
}
