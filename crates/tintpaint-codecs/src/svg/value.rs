//! The parts of a property's value that matter to its colour.

use std::ops::Range;

use super::color::{self, Codes, FUNCTIONS};
use super::css::{next_outside, past_blanks, past_token, past_word};
use super::plain::ENTITY;

pub(super) enum Part<'a> {
    Color(Codes),
    /// What is between the brackets of `url()`.
    Url(&'a str),
    /// A custom property's name, in `var()`.
    Variable(&'a str),
    CurrentColor,
    /// `none`, and the other words that are valid but have no colour to paint.
    NoColor,
    /// What may be a colour, but cannot be read.
    Unreadable,
    Other(&'a str),
}

/// Each with its place. Functions other than colours are looked into, as for a `var()`'s fallback.
pub(super) fn parts(
    css: &str,
    value: Range<usize>,
) -> impl Iterator<Item = (Part<'_>, Range<usize>)> {
    let (css, mut at) = (&css[..value.end], value.start);
    std::iter::from_fn(move || {
        let start = past_blanks(css, at);
        let part;
        (part, at) = (start < css.len()).then(|| part_at(css, start))?;
        Some((part, start..at))
    })
}

fn part_at(css: &str, start: usize) -> (Part<'_>, usize) {
    let is_hash = css.as_bytes()[start] == b'#';
    let end = past_word(css, start + usize::from(is_hash));
    let word = &css[start..end];
    let is = |name: &str| word.eq_ignore_ascii_case(name);
    let part = if is_hash {
        color::of_hex(&word[1..]).map_or(Part::Other(word), Part::Color)
    } else if word.is_empty() {
        let part =
            if css[start..].starts_with(ENTITY) { Part::Unreadable } else { Part::Other("") };
        return (part, past_token(css, start));
    } else if css[end..].starts_with('(')
        && (is("url") || is("icc-color") || FUNCTIONS.into_iter().any(is))
    {
        let close = next_outside(css, end + 1, b")");
        let inside = &css[end + 1..close];
        let part = if is("url") {
            Part::Url(inside.trim().trim_matches(['"', '\'']))
        } else if is("icc-color") {
            Part::Other("")
        } else {
            color::of_function(word, inside)
                .filter(|_| close < css.len())
                .map_or(Part::Unreadable, Part::Color)
        };
        return (part, css.len().min(close + 1));
    } else if word.starts_with("--") {
        Part::Variable(word)
    } else if is("currentColor") {
        Part::CurrentColor
    } else if ["none", "transparent", "context-fill", "context-stroke"].into_iter().any(is) {
        Part::NoColor
    } else {
        color::of_name(word)
            .filter(|_| !css[end..].starts_with('('))
            .map_or(Part::Other(word), Part::Color)
    };
    (part, end)
}
