//! Recolours a folder with progress, until Enter is pressed: `cargo run --example batch IN OUT`.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};

use tintpaint::{Batch, Destination, Recipe, Status};

static CANCELLED: AtomicBool = AtomicBool::new(false);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, input, output] = &std::env::args_os().collect::<Vec<_>>()[..] else {
        return Err("give an input and an output folder".into());
    };
    let batch = Batch::new(Recipe::new().tint("teal".parse()?), Destination::Folder(output.into()));
    let plan = batch.input(input).recursive(true).plan()?;

    std::thread::spawn(|| {
        CANCELLED.store(std::io::stdin().lines().next().is_some(), Ordering::Relaxed)
    });
    let (total, mut done) = (plan.total(), 0);
    let summary = plan.run(|outcome| {
        done += 1;
        match outcome.status {
            Status::Failed(error) => println!("{done}/{total} {error}"),
            status => println!("{done}/{total} {}: {}", outcome.input.display(), status.name()),
        }
        if CANCELLED.load(Ordering::Relaxed) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    println!("{summary:?}");
    Ok(())
}
