//! How errors and notes name things in C.

use tintpaint_core::Vocabulary;

pub(crate) const C: Vocabulary = Vocabulary {
    step: |name, values| match values {
        [] => format!("tintpaint_{name}()"),
        _ => format!("tintpaint_{name}(recipe, \"{}\")", values.join("\", \"")),
    },
    file_option: |name| match name {
        // A switch is its bare name.
        "accept_doubtful" | "indexed" | "keep_location" | "strip" => format!("\"{name}\""),
        _ => format!("{name}="),
    },
    other: |term| match term {
        "`tintpaint color`" => Some("the command `tintpaint color`"),
        "`tintpaint palette`" => Some("the command `tintpaint palette`"),
        "`tintpaint palette --exact`" => Some("the image's own numbers"),
        _ => (Vocabulary::RUST.other)(term),
    },
    has_batches: false,
    ..Vocabulary::RUST
};
