//! The terms of a property's value that matter to its colour.

use std::ops::Range;

use super::color::{self, Codes, FUNCTIONS};
use super::css::{next_outside, past_blanks, past_token, past_word};
use super::plain::ENTITY;

pub(super) enum Term<'a> {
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
pub(super) fn terms(
    css: &str,
    value: Range<usize>,
) -> impl Iterator<Item = (Term<'_>, Range<usize>)> {
    let (css, mut at) = (&css[..value.end], value.start);
    std::iter::from_fn(move || {
        let start = past_blanks(css, at);
        let (term, end) = (start < css.len()).then(|| term_at(css, start))?;
        at = end;
        Some((term, start..end))
    })
}

fn term_at(css: &str, start: usize) -> (Term<'_>, usize) {
    let is_hash = css.as_bytes()[start] == b'#';
    let end = past_word(css, start + usize::from(is_hash));
    let word = &css[start..end];
    let is = |name: &str| word.eq_ignore_ascii_case(name);
    let is_call = css[end..].starts_with('(');
    if word.is_empty() {
        let is_entity = css[start..].starts_with(ENTITY);
        let term = if is_entity { Term::Unreadable } else { Term::Other("") };
        return (term, past_token(css, start));
    }
    if is_call && (is("url") || is("icc-color") || FUNCTIONS.into_iter().any(is)) {
        let close = next_outside(css, end + 1, b")");
        let inside = &css[end + 1..close];
        let term = if is("url") {
            Term::Url(inside.trim().trim_matches(['"', '\'']))
        } else if is("icc-color") {
            Term::Other("")
        } else {
            let color = color::of_function(word, inside).filter(|_| close < css.len());
            color.map_or(Term::Unreadable, Term::Color)
        };
        return (term, css.len().min(close + 1));
    }
    let term = if is_hash {
        color::of_hex(word).map_or(Term::Other(word), Term::Color)
    } else if word.starts_with("--") {
        Term::Variable(word)
    } else if is("currentColor") {
        Term::CurrentColor
    } else if ["none", "transparent", "context-fill", "context-stroke"].into_iter().any(is) {
        Term::NoColor
    } else {
        color::of_name(word).filter(|_| !is_call).map_or(Term::Other(word), Term::Color)
    };
    (term, end)
}
