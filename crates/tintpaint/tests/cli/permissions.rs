//! No output is more open than its input, and no protected original is replaced.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;

use crate::sandbox::{BINARY, GREY, HALVED, Run, Sandbox};

const NOBODY: u32 = 65534;
const ACCESS_LIST: &str = "system.posix_acl_access";

fn set_mode(sandbox: &Sandbox, name: &str, mode: u32) {
    fs::set_permissions(sandbox.path(name), Permissions::from_mode(mode)).unwrap();
}

fn mode(sandbox: &Sandbox, name: &str) -> u32 {
    sandbox.path(name).metadata().unwrap().mode() & 0o777
}

#[test]
fn what_was_private_stays_private() {
    let names = ["in/own.png", "in/team/a.png", "in/open.png", "old/own.png"];
    let sandbox = Sandbox::of_solid(GREY, &names);
    sandbox.write("in/notes.txt", b"");
    let modes = [
        ("", 0o700),
        ("own.png", 0o600),
        ("team", 0o750),
        ("team/a.png", 0o640),
        ("open.png", 0o644),
        ("notes.txt", 0o400),
    ];
    modes.iter().for_each(|(name, bits)| set_mode(&sandbox, &format!("in/{name}"), *bits));
    for words in [
        "in --copy-rest --out-dir new/out",
        "in --copy-rest --out-dir new/out --overwrite",
        "in --out-dir flat",
        "in --out-dir old --overwrite",
        "in/own.png -o one.png --at 0,0 --save-mask mask.png",
    ] {
        sandbox.run_after("umask 022", &format!("apply {words} --blacken 50%")).exits(0);
    }
    for (name, bits) in modes {
        assert_eq!(mode(&sandbox, &format!("new/out/{name}")), bits, "{name}");
    }
    for name in ["flat/own.png", "old/own.png", "one.png", "mask.png"] {
        assert_eq!(mode(&sandbox, name), 0o600, "{name}");
    }
    sandbox.run_after("umask 077", "apply in/team --blacken 50% --out-dir shy").exits(0);
    assert_eq!(mode(&sandbox, "shy/a.png"), 0o600);
}

const READ: u16 = 4;

fn list_with_reader(user: u32) -> Vec<u8> {
    access_list((user, READ), 0)
}

/// As Linux stores it. The owner writes, and the group reads.
fn access_list((user, users_rights): (u32, u16), others_rights: u16) -> Vec<u8> {
    const VERSION: u32 = 2;
    const NO_ID: u32 = u32::MAX;
    let [owner, named, group, mask, others] = [1u16, 2, 4, 16, 32];
    let entries = [
        (owner, 6u16, NO_ID),
        (named, users_rights, user),
        (group, READ, NO_ID),
        (mask, READ, NO_ID),
        (others, others_rights, NO_ID),
    ];
    let entries = entries.iter().flat_map(|(tag, rights, id)| {
        [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
    });
    VERSION.to_le_bytes().into_iter().chain(entries).collect()
}

#[test]
fn a_file_keeps_its_own_access_list_and_gains_none_from_its_folder() {
    let sandbox = Sandbox::of_solid(GREY, &["in/plain.png", "in/shared.png"]);
    set_mode(&sandbox, "in/plain.png", 0o640);
    if xattr::set(sandbox.path("in/shared.png"), ACCESS_LIST, &list_with_reader(1234)).is_err() {
        return eprintln!("the temporary folder has no access lists");
    }
    fs::create_dir(sandbox.path("out")).unwrap();
    for folder in ["in", "out"] {
        xattr::set(sandbox.path(folder), "system.posix_acl_default", &list_with_reader(NOBODY))
            .unwrap();
    }
    for (output, folder) in [("--out-dir out", "out"), ("--in-place", "in")] {
        sandbox.run_after("umask 022", &format!("apply in --blacken 50% {output}")).exits(0);
        for (name, list) in [("plain.png", None), ("shared.png", Some(list_with_reader(1234)))] {
            let name = format!("{folder}/{name}");
            assert_eq!(xattr::get(sandbox.path(&name), ACCESS_LIST).unwrap(), list, "{name}");
            assert_eq!((mode(&sandbox, &name), sandbox.pixel(&name)), (0o640, HALVED));
        }
    }
}

#[test]
fn a_user_whom_the_input_bars_is_barred_from_the_output() {
    let sandbox = Sandbox::of_solid(GREY, &["a.png"]);
    let list = access_list((NOBODY, 0), READ);
    if xattr::set(sandbox.path("a.png"), ACCESS_LIST, &list).is_err() {
        return eprintln!("the temporary folder has no access lists");
    }
    sandbox.run_after("umask 022", "apply a.png --blacken 50% -o b.png").exits(0);
    assert_eq!(xattr::get(sandbox.path("b.png"), ACCESS_LIST).unwrap(), Some(list));
}

#[test]
fn a_read_only_file_is_not_replaced() {
    let sandbox = Sandbox::of_solid(GREY, &["in/a.png", "out/a.png"]);
    ["in/a.png", "out/a.png"].iter().for_each(|name| set_mode(&sandbox, name, 0o444));
    for output in
        ["--in-place", "--in-place --overwrite", "-o out/a.png", "--out-dir out --overwrite"]
    {
        sandbox.run(&format!("apply in/a.png --blacken 50% {output}")).exits(1).says("read-only");
    }
    assert_eq!([sandbox.pixel("in/a.png"), sandbox.pixel("out/a.png")], [GREY; 2]);
    sandbox.run("apply in --shift-hue 9 --in-place").exits(0).says("changed no pixel");
}

#[test]
fn another_users_file_stays_theirs_and_a_foreign_groups_rights_pass_to_no_other() {
    let sandbox = Sandbox::of_solid(GREY, &["in/theirs.png", "in/own.png"]);
    if chown(sandbox.path("in/own.png"), Some(NOBODY), Some(0)).is_err() {
        return eprintln!("only root can set up files of two users");
    }
    // From a copy that nobody can reach.
    assert!(sandbox.program("cp").args([BINARY, "tintpaint"]).status().unwrap().success());
    for (name, bits) in
        [("", 0o755), ("in", 0o777), ("in/theirs.png", 0o666), ("in/own.png", 0o660)]
    {
        set_mode(&sandbox, name, bits);
    }
    let mut command = sandbox.program(sandbox.path("tintpaint"));
    command.args(["apply", "in", "--blacken", "50%", "--in-place"]);
    command.uid(NOBODY).gid(NOBODY);
    Run::from(command).exits(1).says("theirs.png: cannot write: it is another user's file");
    assert_eq!(sandbox.list("in"), ["own.png", "theirs.png"]);
    assert_eq!([sandbox.pixel("in/theirs.png"), sandbox.pixel("in/own.png")], [GREY, HALVED]);
    assert_eq!(mode(&sandbox, "in/own.png"), 0o600);

    sandbox.run("apply in/own.png --whiten 50% --in-place").exits(0);
    assert_eq!(
        sandbox.path("in/own.png").metadata().unwrap().uid(),
        NOBODY,
        "root can keep the owner"
    );
}
