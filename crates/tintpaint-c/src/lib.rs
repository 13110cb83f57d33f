//! The C library. `tools/bindings` writes `include/tintpaint.h` from these items, and their
//! comments are its text.
//!
//! Each function runs inside [`call::guarded`], takes its pointers through `pointers.rs` and
//! `buffers.rs`, and leaves the work to `tintpaint-core`.

#![expect(unsafe_code, reason = "C hands over bare pointers")]
#![expect(non_camel_case_types, reason = "the header has the same names")]
#![allow(clippy::missing_safety_doc, reason = "the header opens with the rules for all pointers")]

mod apply;
mod buffers;
mod call;
mod options;
mod pointers;
mod pool;
mod recipe;
mod selection;

/// The library's version, such as "0.2.0".
#[unsafe(no_mangle)]
pub extern "C" fn tintpaint_version() -> *const std::ffi::c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
