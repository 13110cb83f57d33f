//! A batch that is killed or interrupted.

use std::process::{Child, Stdio};

use crate::common::*;
use crate::sandbox::Sandbox;

/// Large enough to be caught halfway. Under Wine the tests are not optimized.
const SIDE: u32 = if cfg!(windows) { 200 } else { 500 };
const COUNT: usize = 24;
const LINE: &str = "apply in --whiten 1% --in-place --threads 2 --json";

/// Starts `batch`, and returns it with the original once a write is under way.
fn start_writing(sandbox: &Sandbox, mut batch: std::process::Command) -> (Child, Vec<u8>) {
    let original = png(noise(SIDE, SIDE));
    (0..COUNT).for_each(|index| sandbox.write(format!("in/{index}.png"), &original));
    let mut child = batch.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    while sandbox.list("in").len() <= COUNT {
        assert!(child.try_wait().unwrap().is_none(), "no temporary file was seen");
    }
    (child, original)
}

/// How many files are painted. All the rest are the `original`.
fn count_painted(sandbox: &Sandbox, original: &[u8]) -> usize {
    let new = sandbox.pipe("apply - --whiten 1% -o -", original).exits(0).0.stdout;
    let files = Vec::from_iter((0..COUNT).map(|index| sandbox.read(format!("in/{index}.png"))));
    assert!(files.iter().all(|file| file == original || *file == new));
    files.iter().filter(|&file| *file == new).count()
}

#[test]
fn a_kill_leaves_every_file_whole() {
    let sandbox = Sandbox::with(&[]);
    let (mut child, original) = start_writing(&sandbox, sandbox.command(LINE));
    child.kill().unwrap();
    child.wait().unwrap();
    let planned = sandbox.run(&format!("{LINE} --dry-run")).exits(0).outputs("planned");
    assert_eq!(planned.len(), COUNT - count_painted(&sandbox, &original));
}

/// Whatever runs the tests may itself ignore that signal, and a child would inherit that.
#[cfg(unix)]
#[expect(unsafe_code, reason = "only a C function sets how a signal is handled")]
fn hear_hangups(command: &mut std::process::Command) {
    // SAFETY: `signal` is among the calls that are allowed between a fork and an exec.
    unsafe {
        std::os::unix::process::CommandExt::pre_exec(command, || {
            libc::signal(libc::SIGHUP, libc::SIG_DFL);
            Ok(())
        });
    }
}

#[cfg(unix)]
fn signal_twice(child: Child, signal: &str) -> crate::sandbox::Run {
    let twice = format!("kill -{signal} {0}; sleep 0.01; kill -{signal} {0}", child.id());
    std::process::Command::new("sh").args(["-c", &twice]).output().unwrap();
    crate::sandbox::Run(child.wait_with_output().unwrap())
}

#[cfg(unix)]
#[test]
fn ctrl_c_and_a_closed_terminal_leave_an_account_and_no_temporary_file() {
    for signal in ["INT", "TERM", "HUP"] {
        let sandbox = Sandbox::with(&[]);
        let mut batch = sandbox.command(LINE);
        hear_hangups(&mut batch);
        let (child, original) = start_writing(&sandbox, batch);
        let stopped = signal_twice(child, signal).exits(130).says("the same command does the rest");
        assert_eq!(stopped.outputs("written").len(), count_painted(&sandbox, &original));
        assert_eq!(sandbox.list("in").len(), COUNT);
        sandbox.run(LINE).exits(0);
        assert_eq!(count_painted(&sandbox, &original), COUNT);
    }
}

#[cfg(unix)]
#[test]
fn under_nohup_a_closed_terminal_stops_nothing() {
    let sandbox = Sandbox::with(&[]);
    let mut batch = sandbox.program("nohup");
    batch.arg(crate::sandbox::BINARY).args(LINE.split(' '));
    let (child, original) = start_writing(&sandbox, batch);
    signal_twice(child, "HUP").exits(0);
    assert_eq!(count_painted(&sandbox, &original), COUNT);
}
