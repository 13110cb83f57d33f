//! The ways that work leaves the page.

pub mod command;
pub mod download;
mod shell;
