//! Whole icon themes and asset packs: `--copy-rest` and `--exclude`.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

use crate::common::solid;
use crate::sandbox::Sandbox;

const BLACK: &[u8] = b"<svg fill='#000'/>";
const RED: &[u8] = b"<svg fill='#ff0000'/>";

fn theme() -> Sandbox {
    let sandbox = Sandbox::with(&[
        ("in/index.theme", b"[Icon Theme]"),
        ("in/icon-theme.cache", b"\0\x01\0\0"),
        ("in/16/apps/a.svg", BLACK),
        ("in/16/apps/b.png", &solid([0; 3])),
        ("in/symbolic/c.svg", BLACK),
        ("in/.git/objects/d.svg", BLACK),
        ("base/32/e.svg", BLACK),
    ]);
    fs::create_dir(sandbox.path("in/empty")).unwrap();
    for (link, text) in [
        ("in/16/apps/alias.svg", "a.svg"),
        ("in/16/apps/far.svg", "../../symbolic/c.svg"),
        ("in/16@2x", "16"),
        ("in/dead.svg", "absent.svg"),
        ("in/annexed.svg", ".git/objects/d.svg"),
        ("in/32", "../base/32"),
        ("in/32@2x", "../base/32"),
        ("base/32/f.svg", "e.svg"),
    ] {
        symlink(text, sandbox.path(link)).unwrap();
    }
    symlink(sandbox.path("in/16/apps/a.svg"), sandbox.path("in/symbolic/absolute.svg")).unwrap();
    symlink("..", sandbox.path("in/above")).unwrap();
    sandbox
}

fn link(sandbox: &Sandbox, name: &str) -> Option<String> {
    Some(fs::read_link(sandbox.path(name)).ok()?.display().to_string())
}

#[test]
fn a_theme_comes_out_whole_and_stands_by_itself() {
    let sandbox = theme();
    fs::set_permissions(sandbox.path("in/index.theme"), fs::Permissions::from_mode(0o750)).unwrap();
    for again in ["", " --overwrite", " --skip-existing"] {
        sandbox
            .run(&format!(
                "apply in --fill red --copy-rest --exclude symbolic --out-dir out{again}"
            ))
            .exits(0);
        for (name, text) in [
            ("16/apps/alias.svg", Some("a.svg")),
            ("16/apps/far.svg", Some("../../symbolic/c.svg")),
            ("16@2x", Some("16")),
            ("dead.svg", Some("absent.svg")),
            ("symbolic/absolute.svg", Some("../16/apps/a.svg")),
            ("annexed.svg", None),
            ("32", None),
            ("32@2x", Some("32")),
            ("32/f.svg", Some("e.svg")),
        ] {
            assert_eq!(link(&sandbox, &format!("out/{name}")).as_deref(), text, "{name}");
        }
        for painted in ["16@2x/apps/alias.svg", "annexed.svg", "32@2x/f.svg"] {
            assert_eq!(sandbox.read(format!("out/{painted}")), RED);
        }
        assert_eq!([sandbox.read("out/symbolic/c.svg"), sandbox.read("base/32/e.svg")], [BLACK; 2]);
        assert_eq!(
            (sandbox.read("out/index.theme"), sandbox.pixel("out/16/apps/b.png")),
            (b"[Icon Theme]".into(), [255, 0, 0])
        );
        assert!(
            sandbox.path("out/empty").is_dir()
                && !sandbox.path("out/.git").exists()
                && sandbox.path("out/above").is_symlink()
        );

        let [index, cache, folder] = ["out/index.theme", "out/icon-theme.cache", "out"]
            .map(|name| sandbox.path(name).metadata().unwrap());
        assert_eq!(index.permissions().mode() & 0o777, 0o750);
        assert!(cache.modified().unwrap() >= folder.modified().unwrap());
    }
}

#[test]
fn links_follow_renamed_images_and_a_wrong_cache_is_left_out() {
    let sandbox = theme();
    let run = sandbox
        .run("apply in --fill {} --each red --each lime --copy-rest --out-dir out --json")
        .exits(0);
    assert_eq!(link(&sandbox, "out/16/apps/far-lime.svg").unwrap(), "../../symbolic/c-lime.svg");
    assert_eq!(sandbox.read("out/16@2x/apps/alias-red.svg"), RED);
    let of = |input: &str| {
        Vec::from_iter(run.json_lines().into_iter().filter(|line| line["input"] == input))
    };
    assert!(matches!(&of("in/index.theme")[..], [only] if only["status"] == "copied"));
    assert_eq!(of("in/icon-theme.cache")[0]["note_codes"][0], "cache_dropped");

    sandbox.write("in/icon-theme.cache", b"\0\x01\0\0GdkP");
    sandbox
        .run("apply in --fill red --copy-rest --out-dir pixels")
        .exits(0)
        .says("old icons' colours");
    assert!(
        !sandbox.path("out/icon-theme.cache").exists()
            && !sandbox.path("pixels/icon-theme.cache").exists()
    );
}

#[test]
fn exclusions_match_names_folders_and_paths() {
    let sandbox =
        Sandbox::of_solid([0; 3], &["in/a.png", "in/b-key.png", "in/ui/c.png", "in/ui/old/d.png"]);
    for (index, (globs, left)) in [
        ("*-key.*", &["a.png", "ui/c.png", "ui/old/d.png"][..]),
        ("ui/", &["a.png", "b-key.png"]),
        ("old --exclude [ab]*", &["ui/c.png"]),
        ("ui/*.png", &["a.png", "b-key.png", "ui/old/d.png"]),
        ("./in/**/d.png --exclude in", &["a.png", "b-key.png", "ui/c.png"]),
    ]
    .into_iter()
    .enumerate()
    {
        sandbox
            .run(&format!("apply in -r --fill red --exclude {globs} --out-dir out{index}"))
            .exits(0);
        assert_eq!(sandbox.list(&format!("out{index}")), left, "{globs}");
    }
    sandbox.run("apply in/a.png in/ui/c.png --fill red --exclude ui --in-place").exits(0);
    assert_eq!([sandbox.pixel("in/a.png"), sandbox.pixel("in/ui/c.png")], [[255, 0, 0], [0; 3]]);
    sandbox.assert_usage_error(
        "apply in --fill red --exclude * --out-dir none",
        "--exclude matches them all",
    );
    sandbox
        .assert_usage_error("apply in --fill red --exclude [a --out-dir none", "is not a pattern");
}

#[test]
fn in_place_no_link_leads_round_an_exclusion() {
    let sandbox = theme();
    fs::remove_file(sandbox.path("in/above")).unwrap();
    fs::remove_file(sandbox.path("in/dead.svg")).unwrap();
    let run =
        sandbox.run("apply in -r --fill red --exclude 16 --exclude *.{png} --in-place").exits(0);
    run.says("a file that is excluded").says("\"*.{png}\" matches no file");
    assert_eq!([sandbox.read("in/16/apps/a.svg"), sandbox.read("in/symbolic/c.svg")], [BLACK; 2]);
    assert_eq!(sandbox.read("base/32/e.svg"), RED);
}

#[test]
fn markup_is_copied_and_a_failed_image_is_not() {
    let sandbox = Sandbox::with(&[("in/Icon.vue", b"<svg :fill=ink/>"), ("in/bad.svg", b"<svg>")]);
    sandbox
        .run("apply in --fill red --copy-rest --out-dir out")
        .exits(1)
        .says("missing from the copy");
    assert_eq!(sandbox.list("out"), ["Icon.vue"]);
}

#[test]
fn no_copy_or_exclusion_replaces_an_original() {
    let sandbox = Sandbox::of_solid([0; 3], &["in/a.bmp", "in/a.png"]);
    sandbox.assert_usage_error(
        "apply in --fill red --format png --exclude *.png --out-dir in --overwrite",
        "also an input",
    );
    sandbox.assert_usage_error(
        "apply in --fill red --copy-rest --exclude * --out-dir in --overwrite",
        "also an input",
    );
    sandbox.assert_usage_error("apply in --fill red --copy-rest --in-place", "use --out-dir");
    fs::create_dir(sandbox.path("other")).unwrap();
    symlink("absent", sandbox.path("other/a.png")).unwrap();
    sandbox.assert_usage_error(
        "apply other in/a.png --fill {} --each red --copy-rest --out-dir in --overwrite",
        "also an input",
    );
}

#[test]
fn svg_is_packed_as_its_new_name_says_and_painted_in_place() {
    let sandbox =
        Sandbox::with(&[("a.svg", BLACK), ("junk.svg", b"\nhello"), ("mask.png", &solid([0; 3]))]);
    sandbox.run("apply a.svg --fill blue -o b.svgz").exits(0);
    sandbox.run("apply b.svgz --fill red --in-place").exits(0);
    assert!(sandbox.read("b.svgz").starts_with(b"\x1F\x8B"));
    sandbox.run("apply b.svgz --whiten 0 -o c.svg").exits(0);
    assert_eq!(sandbox.read("c.svg"), RED);
    sandbox.run("apply junk.svg --fill red -o d.svg").exits(1).says("line 2");
    sandbox.run("apply a.svg --fill red --mask mask.png -o d.svg").exits(1).says("go by pixels");
    sandbox.run("palette a.svg").exits(1).says("export it to PNG");
}

#[test]
fn the_same_copy_again_writes_only_what_changed() {
    let sandbox = theme();
    let line = "apply in --fill red --copy-rest --out-dir out --json";
    let count = sandbox.run(line).exits(0).json_lines().len();
    assert_eq!(sandbox.run(line).exits(0).outputs("skipped").len(), count);
    sandbox.write("in/index.theme", b"[Icon Theme]\nName=New");
    let copied = sandbox.run(line).exits(0).outputs("copied");
    assert_eq!(copied, ["out/icon-theme.cache", "out/index.theme"]);
    assert_eq!(sandbox.read("out/index.theme"), sandbox.read("in/index.theme"));
    fs::remove_file(sandbox.path("in/16/apps/alias.svg")).unwrap();
    sandbox.run(line).exits(0).says("alias.svg: no input makes");
}

#[test]
fn links_and_files_may_trade_places_between_runs() {
    ["", " --skip-existing", " --overwrite"].into_iter().for_each(trade_places);
}

#[test]
fn a_link_with_no_record_is_kept_and_closes_no_circle() {
    let sandbox = Sandbox::with(&[("in/a.svg", BLACK)]);
    symlink("a.svg", sandbox.path("in/b.svg")).unwrap();
    let line = "apply in --fill red --copy-rest --out-dir out";
    sandbox.run(line).exits(0);
    fs::remove_dir_all(sandbox.state.path().join("tintpaint")).unwrap();
    fs::rename(sandbox.path("in/a.svg"), sandbox.path("in/b.svg")).unwrap();
    symlink("b.svg", sandbox.path("in/a.svg")).unwrap();
    sandbox.assert_usage_error(line, "already exists");
    sandbox.run(&format!("{line} --skip-existing")).exits(0);
    assert_eq!(sandbox.read("out/b.svg"), RED);
}

fn trade_places(flag: &str) {
    let sandbox = Sandbox::with(&[("in/a.svg", BLACK), ("in/16/c.svg", b"<svg fill='#111'/>")]);
    for (name, text) in [("in/b.svg", "a.svg"), ("in/32", "16"), ("in/d.svg", "16/c.svg")] {
        symlink(text, sandbox.path(name)).unwrap();
    }
    let line = "apply in --whiten 100% --exclude c.svg --copy-rest --out-dir out";
    sandbox.run(line).exits(0);

    for name in ["in/a.svg", "in/b.svg", "in/32", "in/d.svg"] {
        fs::remove_file(sandbox.path(name)).unwrap();
    }
    for name in ["in/b.svg", "in/32/c.svg", "in/d.svg"] {
        sandbox.write(name, BLACK);
    }
    symlink("b.svg", sandbox.path("in/a.svg")).unwrap();
    sandbox.run(&format!("{line}{flag}")).exits(0);
    let links =
        ["a.svg", "b.svg", "32", "d.svg"].map(|name| link(&sandbox, &format!("out/{name}")));
    assert_eq!(links, [Some("b.svg".into()), None, None, None]);
    assert_eq!(sandbox.read("out/a.svg"), b"<svg fill='#ffffff'/>");
    assert_eq!(sandbox.read("out/16/c.svg"), sandbox.read("in/16/c.svg"));
    assert_eq!(sandbox.read("out/32/c.svg"), BLACK);

    fs::remove_dir_all(sandbox.path("in/32")).unwrap();
    symlink("16", sandbox.path("in/32")).unwrap();
    sandbox.assert_usage_error(&format!("{line} --overwrite"), "out/32: this is a folder");
}

#[test]
fn no_link_in_the_output_is_followed() {
    for flags in ["--copy-rest", "-r"] {
        let names = ["in/a.svg", "in/sub/deep/b.svg", "far/a.svg", "far/deep/b.svg", "out/c.svg"];
        let sandbox = Sandbox::with(&names.map(|name| (name, BLACK)));
        symlink("../far/a.svg", sandbox.path("out/a.svg")).unwrap();
        symlink("../far", sandbox.path("out/sub")).unwrap();
        let line = format!("apply in --fill red {flags} --out-dir out");
        sandbox.assert_usage_error(&line, "--overwrite");
        sandbox.assert_usage_error(&format!("{line} --skip-existing"), "out/sub: this is a link");
        sandbox.run(&format!("{line} --overwrite")).exits(0);
        assert_eq!([sandbox.read("out/a.svg"), sandbox.read("out/sub/deep/b.svg")], [RED; 2]);
        assert_eq!([sandbox.read("far/a.svg"), sandbox.read("far/deep/b.svg")], [BLACK; 2]);
    }
}

#[test]
fn a_link_that_leads_to_inputs_stays_where_outputs_go_beside_them() {
    let sandbox = Sandbox::with(&[("in/a.svg", BLACK), ("far/b.svg", BLACK)]);
    symlink("../far", sandbox.path("in/sub")).unwrap();
    sandbox.run("apply in -r --fill {} --each red --out-dir in --overwrite").exits(0);
    assert!(sandbox.path("in/sub").is_symlink() && sandbox.read("far/b-red.svg") == RED);
}

#[test]
fn a_wildcard_stands_for_a_letter_and_not_for_a_byte() {
    let sandbox = Sandbox::of_solid([9; 3], &["in/café.png", "in/thé.png", "in/ñu.png"]);
    sandbox
        .run("apply in --fill red --exclude caf?.png --exclude th[èé].png --out-dir out")
        .exits(0);
    assert_eq!(sandbox.list("out"), ["ñu.png"]);
}
