//! Every option that a message names is a real one, in the command and in Rust.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use tintpaint_core::{Message, Vocabulary};

/// The text of each source file of the workspace's crates, without its comments.
fn sources() -> Vec<String> {
    let crates = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").read_dir().unwrap().flatten();
    let files = crates.flat_map(|folder| walkdir::WalkDir::new(folder.path().join("src")));
    let code = |text: String| {
        Vec::from_iter(text.lines().filter(|line| !line.trim().starts_with("//"))).join("\n")
    };
    files
        .flatten()
        .filter(|file| file.path().extension().is_some_and(|extension| extension == "rs"))
        .map(|file| code(std::fs::read_to_string(file.path()).unwrap()))
        .collect()
}

/// What stands in braces in each template, such as `--at` or `-o FILE or -o -`.
fn terms(sources: &[String]) -> BTreeSet<&str> {
    let calls = sources.iter().flat_map(|source| source.split("message!(").skip(1));
    let templates = calls.filter_map(|call| call.trim_start().strip_prefix('"'));
    let templates = templates.map(|rest| {
        let end = rest.match_indices('"').find(|&(at, _)| !rest[..at].ends_with('\\')).unwrap();
        &rest[..end.0]
    });
    let marked = templates.flat_map(|template| template.split('{').skip(1));
    let terms = marked.filter_map(|marked| Some(marked.split_once('}')?.0));
    let terms = BTreeSet::from_iter(terms.filter(|term| term.starts_with(['-', '`'])));
    assert!(terms.contains("--at") && terms.contains("--overwrite"), "{terms:?}");
    terms
}

fn help(command: &str) -> String {
    let mut program = Command::new(env!("CARGO_BIN_EXE_tintpaint"));
    let output = program.args([command, "--help"]).output().unwrap();
    assert!(output.status.success(), "there is no command {command}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn each_is_a_flag_of_the_command() {
    let sources = sources();
    for term in terms(&sources) {
        let words = Vec::from_iter(term.trim_matches('`').split(' '));
        let help = help(if words[0] == "tintpaint" { words[1] } else { "apply" });
        let listed = help.lines().map(str::trim).filter(|line| line.starts_with('-'));
        let flags = Vec::from_iter(listed.flat_map(|line| line.split([' ', ',']).take(3)));
        for word in words.into_iter().filter(|word| word.len() > 1 && word.starts_with('-')) {
            let is_real = match word.strip_suffix('*') {
                Some(start) => flags.iter().any(|flag| flag.starts_with(start)),
                None => flags.contains(&word),
            };
            assert!(is_real, "{{{term}}} names no flag");
        }
    }
}

#[test]
fn each_is_spelt_as_a_name_of_the_library() {
    let sources = sources();
    let has = |owner: &str, member: &str| {
        let owners = ["impl", "pub struct", "pub enum"].map(|kind| format!("{kind} {owner} {{"));
        let members = ["fn _(", "pub _:", "    _,", "    _("].map(|form| form.replace('_', member));
        let declares =
            |source: &str, forms: &[String]| forms.iter().any(|form| source.contains(form));
        sources.iter().any(|source| declares(source, &owners) && declares(source, &members))
    };
    for term in terms(&sources) {
        let template = Message::Template(format!("{{{term}}}").leak(), Vec::new());
        let spelling = Vocabulary::RUST.word(&template);
        assert!(!spelling.contains('-'), "{{{term}}} is spelt {spelling}");
        for word in spelling.split(' ') {
            let is_real = match (word.strip_suffix("()"), word.split_once("::")) {
                (Some(method), _) => has("Recipe", method),
                (_, Some(("scalar", model))) => has(model, "hue"),
                (_, Some((owner, member))) => has(owner, member),
                _ => true,
            };
            assert!(is_real, "{{{term}}} is spelt {spelling}, which the library lacks");
        }
    }
}
