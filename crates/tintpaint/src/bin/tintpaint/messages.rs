//! Telling the user how a batch is going: words on standard error, JSON on standard output.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Map, Value, json};
use tintpaint::{Outcome, Status, Summary};

/// A file's name is not allowed to move the cursor or to start a line of its own.
fn printable(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() { c.escape_default().to_string() } else { c.to_string() })
        .collect()
}

/// One line on standard error. If that is closed, there is nobody to tell.
pub fn say(message: &str) {
    let _ = io::stderr().write_all(format!("{}\n", printable(message)).as_bytes());
}

pub struct Reporter {
    bar: Option<ProgressBar>,
    json: bool,
    quiet: bool,
    /// A damaged input fails each of its variants alike, which is worth saying once.
    last_error: String,
}

impl Reporter {
    pub fn new(total: usize, json: bool, quiet: bool) -> Self {
        let bar = (total > 1 && !quiet && io::stderr().is_terminal()).then(|| {
            let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}, {eta} left");
            let bar = ProgressBar::new(total as u64)
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
            bar.tick();
            bar
        });
        Self { bar, json, quiet, last_error: String::new() }
    }

    pub fn outcome(&mut self, outcome: &Outcome) {
        let (input, output) =
            (outcome.input.display(), outcome.output.as_deref().unwrap_or(Path::new("")).display());
        let mut words = Vec::new();
        let mut data = self.json.then(|| to_json(outcome).to_string());
        match &outcome.status {
            Status::Failed(error) => {
                let names_another = error.path().is_some_and(|path| path != outcome.input);
                let message = if names_another {
                    format!("error: {input}: {error}")
                } else {
                    format!("error: {error}")
                };
                words.extend((message != self.last_error).then(|| message.clone()));
                self.last_error = message;
            }
            Status::Written(report) if !self.quiet && !report.notes.is_empty() => {
                words.push(format!("note: {output}: {}", report.notes.join("; ")))
            }
            Status::Planned if !self.json => {
                data = Some(printable(&format!("{input} -> {output}")))
            }
            _ => {}
        }
        let print = || {
            words.iter().for_each(|line| say(line));
            // The files matter more than their listing, so a closed pipe does not stop the batch.
            data.iter().for_each(|line| drop(writeln!(io::stdout(), "{line}")));
        };
        match &self.bar {
            Some(bar) if !words.is_empty() || data.is_some() => bar.suspend(print),
            _ => print(),
        }
        self.bar.iter().for_each(|bar| bar.inc(1));
    }

    pub fn finish(self, summary: Summary, dry_run: bool) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
        let Summary { written, skipped, failed, remaining, .. } = summary;
        let counts = [
            (written, "written"),
            (remaining, if dry_run { "to write" } else { "not begun" }),
            (skipped, "skipped"),
            (failed, "failed"),
        ];
        let parts: Vec<String> = counts
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, what)| format!("{count} {what}"))
            .collect();
        if !self.quiet && written + skipped + failed + remaining > 1 {
            say(&parts.join(", "));
        }
    }
}

fn to_json(outcome: &Outcome) -> Value {
    let mut fields = Map::new();
    for (key, path) in [("input", Some(&outcome.input)), ("output", outcome.output.as_ref())] {
        fields.insert(key.into(), json!(path.map(|path| path.to_string_lossy())));
        // JSON holds only Unicode, so a name that is not gets its exact bytes beside it.
        if let Some(path) = path.filter(|path| path.to_str().is_none()) {
            fields.insert(format!("{key}_bytes"), json!(path.as_os_str().as_encoded_bytes()));
        }
    }
    let report = if let Status::Written(report) = &outcome.status { Some(report) } else { None };
    let error =
        if let Status::Failed(error) = &outcome.status { Some(error.to_string()) } else { None };
    let others = [
        ("variant", json!(outcome.variant)),
        ("status", json!(outcome.status.name())),
        ("format", json!(report.map(|report| report.format.name()))),
        ("width", json!(report.map(|report| report.width))),
        ("height", json!(report.map(|report| report.height))),
        ("notes", json!(report.map_or(&[][..], |report| &report.notes))),
        ("error", json!(error)),
    ];
    fields.extend(others.map(|(key, value)| (key.to_owned(), value)));
    fields.into()
}
