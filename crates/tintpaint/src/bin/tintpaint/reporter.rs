//! Telling the user how a batch is going: words on standard error, JSON on standard output.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};
use tintpaint::{Color, NoteCode, Outcome, Status, Summary};
use tintpaint_core::Vocabulary;

use crate::messages::{printable, rounded_share, say, words};

/// An icon theme may have thousands of files that do not change. Past this many they are only counted.
const NAMED_UNCHANGED: usize = 20;

#[derive(Default)]
pub struct Reporter {
    bar: Option<ProgressBar>,
    json: bool,
    quiet: bool,
    /// A damaged input fails each of its variants alike, which is worth saying once.
    last_error: String,
    /// The written files in which no visible pixel changed.
    unchanged: usize,
    /// The inputs whose selection is in doubt, which is worth saying once for all their variants.
    doubtful: BTreeSet<PathBuf>,
    /// For each note that many files may have, the first of them and their number.
    counted: BTreeMap<String, (PathBuf, usize)>,
    /// Any failure to write to standard output.
    lost: Option<io::Error>,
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
        Self { bar, json, quiet, ..Self::default() }
    }

    pub fn outcome(&mut self, outcome: &Outcome) {
        let input = outcome.input.display();
        let output = outcome.output.as_deref().unwrap_or(Path::new("")).display();
        let mut lines = Vec::new();
        let mut data = self.json.then(|| to_json(outcome).to_string());
        let is_new_doubt = outcome.is_doubtful && self.doubtful.insert(outcome.input.clone());
        for (_, note) in notes_of(outcome).filter(|&(code, _)| code == NoteCode::LocationDropped) {
            self.count(note, outcome);
        }
        match &outcome.status {
            Status::Failed(error) => {
                let names_another = error.path().is_some_and(|path| path != outcome.input);
                let input = if names_another { format!("{input}: ") } else { String::new() };
                let message = format!("error: {input}{}", words(error));
                if message != self.last_error {
                    lines.push(message.clone());
                }
                self.last_error = message;
            }
            Status::Written(report) => {
                self.unchanged += usize::from(report.note_codes.contains(&NoteCode::Unchanged));
                let is_tiresome = |code| match code {
                    NoteCode::LocationDropped => true,
                    NoteCode::Unchanged => self.unchanged > NAMED_UNCHANGED,
                    NoteCode::SelectionDoubtful => outcome.is_doubtful && !is_new_doubt,
                    _ => false,
                };
                let notes =
                    notes_of(outcome).filter(|&(code, _)| !self.quiet && !is_tiresome(code));
                lines.extend(notes.map(|(_, note)| format!("note: {output}: {note}")));
            }
            Status::Skipped => {
                for (_, reason) in notes_of(outcome) {
                    self.count(reason, outcome);
                }
            }
            Status::Planned if !self.json => {
                data = Some(printable(&format!("{input} -> {output}")))
            }
            _ => {}
        }
        self.print(&lines, data.as_deref());
    }

    /// `lines` go to standard error, and `data` to standard output.
    fn print(&mut self, lines: &[String], data: Option<&str>) {
        let print = || {
            lines.iter().for_each(|line| say(line));
            data.map_or(Ok(()), |line| writeln!(io::stdout(), "{line}"))
        };
        let printed = match &self.bar {
            Some(bar) if !lines.is_empty() || data.is_some() => bar.suspend(print),
            _ => print(),
        };
        // The files matter more than their listing, so neither fault stops the batch. A closed
        // pipe only means that the reader has had enough.
        if printed.as_ref().is_err_and(|cause| cause.kind() != io::ErrorKind::BrokenPipe) {
            self.lost = printed.err();
        }
        if let Some(bar) = &self.bar {
            bar.inc(1);
        }
    }

    fn count(&mut self, note: String, outcome: &Outcome) {
        self.counted.entry(note).or_insert_with(|| (outcome.input.clone(), 0)).1 += 1;
    }

    /// Fails if any of the listing was lost.
    pub fn finish(self, summary: Summary, leftovers: &[PathBuf], dry_run: bool) -> io::Result<()> {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
        if !self.quiet {
            self.summarize(summary, leftovers, dry_run);
        }
        self.lost.map_or(Ok(()), Err)
    }

    fn summarize(&self, summary: Summary, leftovers: &[PathBuf], dry_run: bool) {
        for (reason, (first, count)) in &self.counted {
            let others =
                if *count > 1 { format!("{count} files, such as ") } else { String::new() };
            say(&format!("note: {others}{}: {reason}", first.display()));
        }
        for path in leftovers {
            say(&format!("note: {}: no input makes this earlier output any more", path.display()));
        }
        let Summary { written, skipped, failed, remaining, copied, .. } = summary;
        let counts = [
            (written - self.unchanged, "written"),
            (self.unchanged, "with colours unchanged"),
            (copied, "copied"),
            (remaining, if dry_run { "to write" } else { "not begun" }),
            (skipped, "skipped"),
            (failed, "failed"),
        ];
        let counts = counts.iter().filter(|(count, _)| *count > 0);
        let phrases = Vec::from_iter(counts.map(|(count, what)| format!("{count} {what}")));
        if written + skipped + failed + remaining + copied > 1 {
            let doubts = format!("; look at the {} in doubt, under doubtful/", summary.doubtful);
            say(&(phrases.join(", ") + if self.doubtful.is_empty() { "" } else { &doubts }));
        }
    }
}

fn notes_of(outcome: &Outcome) -> impl Iterator<Item = (NoteCode, String)> {
    outcome.as_ref().worded(&Vocabulary::COMMAND)
}

fn covered(color: Option<Color>, share: f64, sure: bool) -> Value {
    json!({"color": color.map(|color| color.to_string()), "share": rounded_share(share), "sure": sure})
}

fn to_json(outcome: &Outcome) -> Value {
    let mut fields = json!({});
    for (key, path) in [("input", Some(&outcome.input)), ("output", outcome.output.as_ref())] {
        fields[key] = json!(path.map(|path| path.to_string_lossy()));
        // JSON holds only Unicode, so a name that is not gets its exact bytes beside it.
        if let Some(path) = path.filter(|path| path.to_str().is_none()) {
            fields[format!("{key}_bytes")] = json!(path.as_os_str().as_encoded_bytes());
        }
    }
    let report = if let Status::Written(report) = &outcome.status { Some(report) } else { None };
    let error = if let Status::Failed(error) = &outcome.status { Some(words(error)) } else { None };
    fields["variant"] = json!(outcome.variant);
    fields["status"] = json!(outcome.status.name());
    fields["format"] = json!(report.map(|report| report.format.name()));
    fields["width"] = json!(report.map(|report| report.width));
    fields["height"] = json!(report.map(|report| report.height));
    fields["notes"] = notes_of(outcome).map(|(_, words)| words).collect();
    fields["note_codes"] = notes_of(outcome).map(|(code, _)| code.name()).collect();
    fields["error"] = json!(error);
    let selection = report.and_then(|report| report.selection.as_ref());
    fields["selection"] = json!(selection.map(|all| covered(all.color, all.share, all.sure)));
    if let Some(selection) = selection.filter(|selection| !selection.parts.is_empty()) {
        let parts = selection.parts.iter().map(|part| {
            let mut fields = covered(part.color, part.share, part.sure);
            fields["name"] = json!(part.name);
            fields
        });
        fields["parts"] = parts.collect();
    }
    fields
}
