//! What an SVG file may hold. Each limit is far above any real drawing, and bounds time and memory.

use std::cell::Cell;

use crate::error::{Error, ErrorKind, Result};
use crate::picture::Headroom;

/// Packed or unpacked. Detailed maps reach some tens of megabytes.
pub(super) const MOST_BYTES: usize = 256 << 20;
/// Four times as deep as libxml2, and so librsvg, will go.
pub(super) const MOST_DEPTH: usize = 1024;
/// Elements, attributes, style rules, declarations and colours, which take up to 100 bytes each.
const MOST_PARTS: usize = 16_000_000;
/// Tries of a selector on an element, and steps through references: about a second's work.
const MOST_STEPS: usize = 100_000_000;

pub(super) fn exceeded(what: impl std::fmt::Display) -> Error {
    let fix = "simplify it, or export it to PNG";
    Error::new(ErrorKind::TooLarge, format!("{what}, which is over the limit for SVG; {fix}"))
}

pub(super) fn admit_bytes(len: usize, verb: &str) -> Result<()> {
    if len > MOST_BYTES {
        Err(exceeded(format!("it {verb} more than {} MiB", MOST_BYTES >> 20)))
    } else {
        Ok(())
    }
}

/// What one file has used so far.
#[derive(Default)]
pub(super) struct Budget {
    parts: Cell<usize>,
    steps: Cell<usize>,
    /// For how many parts there is `room`.
    provided: Cell<usize>,
    room: Cell<Option<Headroom>>,
}

impl Budget {
    pub(super) fn part(&self) -> Result<()> {
        self.parts.update(|parts| parts + 1);
        if self.parts.get() > MOST_PARTS {
            return Err(exceeded(format!(
                "it has more than {MOST_PARTS} elements, attributes, rules and colours"
            )));
        }
        if self.parts.get() > self.provided.get() {
            self.provide()?;
        }
        Ok(())
    }

    /// Keeps room for the tables that have an entry for each part. The lists of parts make their own.
    fn provide(&self) -> Result<()> {
        const TABLE_BYTES: usize = 96;
        const FEWEST: usize = 4096;
        let parts = (self.parts.get() + self.parts.get() / 4).max(FEWEST);
        drop(self.room.take());
        self.room.set(Some(Headroom::new(parts * TABLE_BYTES)?));
        self.provided.set(parts);
        Ok(())
    }

    pub(super) fn steps(&self, count: usize) -> Result<()> {
        self.steps.update(|steps| steps.saturating_add(count));
        if self.steps.get() > MOST_STEPS {
            return Err(exceeded(format!(
                "its rules and references take more than {MOST_STEPS} steps to follow"
            )));
        }
        Ok(())
    }
}
