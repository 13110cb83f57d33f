//! Finishing a batch that stopped partway through its originals.
//!
//! Nothing in a painted file shows that it was painted, so the same command would paint it again.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{self, Path, PathBuf};

use clap::parser::ValueSource;
use clap::{ArgMatches, Command};
use tintpaint::{ErrorKind, Format, Outcome, Plan, Status};

use crate::messages::say;
use crate::shell::{self, quote};

pub struct Unfinished {
    inputs: BTreeSet<PathBuf>,
    any_finished: bool,
    any_refused: bool,
}

impl Unfinished {
    pub fn new(plan: &Plan) -> Self {
        let inputs = plan.inputs().map(Path::to_owned).collect();
        Self { inputs, any_finished: false, any_refused: false }
    }

    pub fn record(&mut self, outcome: &Outcome) {
        match &outcome.status {
            Status::Written(_) => self.any_finished |= self.inputs.remove(&outcome.input),
            Status::Failed(error) if is_final(error.kind(), &outcome.input) => {
                self.inputs.remove(&outcome.input);
                self.any_refused = true;
            }
            Status::Failed(_) if outcome.input.exists() => {
                self.inputs.insert(outcome.input.clone());
            }
            _ => {}
        }
    }

    /// Lists the files that are left, and says how to finish them. `flags` gives the command's own.
    pub fn advise(self, flags: impl FnOnce() -> Vec<String>) {
        if !self.any_finished || self.inputs.is_empty() && !self.any_refused {
            return;
        }
        say(
            "warning: do not run the same command again, as it would paint the finished files twice",
        );
        if self.inputs.is_empty() {
            return;
        }
        // Absolute, so that a run from another folder cannot paint other files of the same names.
        let paths: Vec<PathBuf> =
            self.inputs.into_iter().map(|path| path::absolute(&path).unwrap_or(path)).collect();
        // The images' own disk may be the full one.
        let saved =
            [std::env::temp_dir(), ".".into()].iter().find_map(|folder| save(&paths, folder).ok());
        let program = shell::program();
        let list = saved.as_ref().map_or("LIST".into(), |list| quote(list.as_os_str()));
        if saved.is_some() {
            say(&format!(
                "the unfinished files ({}) are listed in {list}; finish them with:",
                paths.len()
            ));
        } else {
            paths.iter().for_each(|path| say(&path.to_string_lossy()));
            say(
                "no list could be saved; put the unfinished files above in one, and finish them with:",
            );
        }
        say(&format!("  {program} apply --files-from {list} {}", flags().join(" ")));
    }
}

/// Whether no second try could help: HEIC is never replaced, and SVG has no pixels to select in.
fn is_final(kind: ErrorKind, input: &Path) -> bool {
    let format = input.extension().and_then(|extension| extension.to_str()?.parse().ok());
    kind == ErrorKind::Unsupported || kind == ErrorKind::Mismatch && format == Some(Format::Svg)
}

/// One path a line, unless some name needs the form that is split by zeros.
fn save(paths: &[PathBuf], folder: &Path) -> io::Result<PathBuf> {
    let list = |end: u8| -> Vec<u8> {
        paths
            .iter()
            .flat_map(|path| [path.as_os_str().as_encoded_bytes(), &[end]].concat())
            .collect()
    };
    let lines = Some(list(b'\n')).filter(|lines| tintpaint::parse_path_list(lines) == paths);
    let mut builder = tempfile::Builder::new();
    let mut file = builder.prefix("tintpaint-unfinished-").suffix(".txt").tempfile_in(folder)?;
    file.write_all(&lines.unwrap_or_else(|| list(0)))?;
    Ok(file.keep()?.1)
}

/// The flags that were typed, in their order and quoted for the shell, without those for inputs.
pub fn flags_typed(command: &Command, matches: &ArgMatches) -> Vec<String> {
    let mut typed = Vec::new();
    for argument in command.get_arguments() {
        let id = argument.get_id().as_str();
        let is_typed =
            id != "files_from" && matches.value_source(id) == Some(ValueSource::CommandLine);
        let Some(name) = argument.get_long().filter(|_| is_typed) else { continue };
        let is_alone =
            !argument.get_action().takes_values() || argument.get_num_args() == Some(0.into());
        let mut places = matches.indices_of(id).into_iter().flatten();
        for values in matches.get_raw_occurrences(id).into_iter().flatten() {
            let values: Vec<String> = values.map(quote).collect();
            let words = match &values[..] {
                _ if is_alone => format!("--{name}"),
                [only] if only.trim_start_matches(['\'', '"']).starts_with('-') => {
                    format!("--{name}={only}")
                }
                _ => format!("--{name} {}", values.join(" ")),
            };
            typed.push((places.nth(values.len().saturating_sub(1)), words));
        }
    }
    typed.sort();
    typed.into_iter().map(|(_, words)| words).collect()
}
