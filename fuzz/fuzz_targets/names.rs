//! Name templates and variant names, in a dry run: no output may leave its folder.

#![no_main]

use std::ops::ControlFlow;
use std::path::Component;

use tintpaint::{Batch, Destination, Recipe};

libfuzzer_sys::fuzz_target!(|input: (&str, &str)| {
    let (template, variant) = input;
    let batch = Batch::with_variants(
        [(variant.to_owned(), Recipe::new())],
        Destination::Folder("never-made".into()),
    );
    if let Ok(plan) = batch
        .input(concat!(env!("CARGO_MANIFEST_DIR"), "/../fixtures/sprite.gif"))
        .name(template)
        .plan()
    {
        plan.dry_run(|outcome| {
            let output = outcome.output.unwrap();
            assert!(
                output.starts_with("never-made") && output.components().count() > 1,
                "{output:?}"
            );
            assert!(
                output.components().all(|part| matches!(part, Component::Normal(_))),
                "{output:?}"
            );
            ControlFlow::Continue(())
        });
    }
});
