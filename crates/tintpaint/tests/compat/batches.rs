//! Batches, their plans and their outcomes.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use tempfile::TempDir;
use tintpaint::{
    Batch, Destination, Error, ErrorKind, Existing, FileOptions, Format, Outcome, Plan, Recipe,
    Report, Status, Summary, Threads,
};

use crate::support::{GREEN, ORANGE, TINTED, first_pixel, orange, save_green};

/// The holder, its input folder with `a.png` and `deep/b.png`, and a place for the outputs.
fn tree() -> (TempDir, PathBuf, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let [input, output] = ["in", "out"].map(|name| folder.path().join(name));
    save_green(&input.join("a.png"));
    save_green(&input.join("deep/b.png"));
    (folder, input, output)
}

fn counts(Summary { written, skipped, failed, remaining, .. }: Summary) -> [usize; 4] {
    [written, skipped, failed, remaining]
}

fn collect(outcomes: &mut Vec<Outcome>) -> impl FnMut(Outcome) -> ControlFlow<()> + Send {
    |outcome| {
        outcomes.push(outcome);
        ControlFlow::Continue(())
    }
}

fn run(batch: Batch) -> ([usize; 4], Vec<Outcome>) {
    let mut outcomes = Vec::new();
    (counts(batch.plan().unwrap().run(collect(&mut outcomes))), outcomes)
}

#[test]
fn a_folder_is_planned_written_and_resumed() -> Result<(), Error> {
    let (_folder, input, output) = tree();
    let batch = Batch::new(orange(), Destination::Folder(output.clone())).input(&input);
    assert_eq!(batch.clone().plan()?.total(), 1usize);
    let batch = batch.recursive(true);

    let (plan, mut planned): (Plan, _) = (batch.clone().plan()?, Vec::new());
    assert_eq!(counts(plan.dry_run(collect(&mut planned))), [0, 0, 0, 2]);
    assert!(matches!(planned[0].status, Status::Planned) && !output.exists());

    let (summary, written) = run(batch.clone());
    assert_eq!(summary, [2, 0, 0, 0]);
    assert_eq!(first_pixel(&output.join("deep/b.png")), TINTED);
    assert!(matches!(written[0].status, Status::Written(Report { width: 4, height: 2, .. })));

    assert_eq!(Existing::default(), Existing::Refuse);
    let refused = batch.clone().existing(Existing::Refuse).plan().unwrap_err();
    assert_eq!(refused.kind(), ErrorKind::Usage);
    let (summary, skipped) = run(batch.clone().existing(Existing::Skip));
    assert_eq!(summary, [0, 2, 0, 0]);
    assert!(matches!(skipped[0].status, Status::Skipped));
    assert_eq!(run(batch.existing(Existing::Overwrite)).0, [2, 0, 0, 0]);

    let names = [planned, written, skipped].map(|outcomes| outcomes[0].status.name());
    assert_eq!(names, ["planned", "written", "skipped"]);
    assert_eq!(counts(Summary::default()), [0; 4]);
    Ok(())
}

#[test]
fn variants_with_names_and_options() {
    let (_folder, source, target) = tree();
    let variants =
        [(String::from("tint"), orange()), ("fill".into(), Recipe::new().fill(ORANGE.into()))];
    let batch = Batch::with_variants(variants, Destination::Folder(target.clone()))
        .input(source.to_str().unwrap());
    assert_eq!(run(batch.clone()).0, [2, 0, 0, 0]);
    assert_eq!(first_pixel(&target.join("a-fill.png")), ORANGE);

    let mut options = FileOptions::default();
    options.format = Some(Format::Bmp);
    let batch = batch.name(String::from("unused")).name("{color}/{stem}.{ext}").options(options);
    let tinted = run(batch).1.into_iter().find(|each| each.variant.as_deref() == Some("tint"));
    let Outcome { input, output, variant, .. } = tinted.unwrap();
    assert_eq!((input, variant), (source.join("a.png"), Some(String::from("tint"))));
    assert_eq!(output, Some(target.join("tint/a.bmp")));
    assert_eq!(first_pixel(&target.join("tint/a.bmp")), TINTED);
}

#[test]
fn one_file_and_in_place() {
    let (folder, input, _) = tree();
    let (file, copy) = (input.join("a.png"), folder.path().join("copy.png"));
    run(Batch::new(orange(), Destination::File(copy.clone())).input(file.clone()));
    assert_eq!([first_pixel(&file), first_pixel(&copy)], [GREEN, TINTED]);
    run(Batch::new(orange(), Destination::InPlace).input(file.as_path()));
    assert_eq!(first_pixel(&file), TINTED);
}

/// A real run would take the streams of the test runner; the command's part of this program has one.
#[test]
fn standard_streams() -> Result<(), Error> {
    let mut planned = Vec::new();
    let batch = Batch::new(orange(), Destination::StandardOutput).standard_input();
    batch.plan()?.dry_run(collect(&mut planned));
    assert_eq!([&planned[0].input, planned[0].output.as_ref().unwrap()], [Path::new("-"); 2]);
    Ok(())
}

#[test]
fn a_failure_stops_no_other_file_and_a_break_does() -> Result<(), Error> {
    let (_folder, input, output) = tree();
    let batch = Batch::new(orange().threads(Threads::Calling), Destination::Folder(output));
    let batch = batch.input(&input).recursive(true).existing(Existing::Overwrite);
    assert_eq!(counts(batch.clone().plan()?.run(|_| ControlFlow::Break(()))), [1, 0, 0, 1]);

    let (summary, outcomes) = run(batch.input(input.join("missing.png")));
    assert_eq!(summary, [2, 0, 1, 0]);
    let failed = outcomes.into_iter().find(|outcome| outcome.status.name() == "failed").unwrap();
    let Status::Failed(error) = failed.status else { panic!("{failed:?}") };
    assert_eq!((Error::kind(&error), failed.output), (ErrorKind::Io, None));
    Ok(())
}
