//! Text without XML's escapes, and the way back to its place in the file.

use std::borrow::Cow;
use std::ops::Range;

/// What follows an `&`, up to its `;`.
pub(super) enum Reference<'a> {
    Character(char),
    /// One that the file declares. It is never expanded.
    Entity(&'a str),
}

impl<'a> Reference<'a> {
    /// With its length, `&` and `;` included.
    pub(super) fn starting(text: &'a str) -> Option<(Self, usize)> {
        let text = text.strip_prefix('&')?;
        let len = text.find(|c: char| !c.is_alphanumeric() && !"#_-.:".contains(c))?;
        let (name, rest) = text.split_at(len);
        let character = match name {
            _ if name.is_empty() || !rest.starts_with(';') => return None,
            "lt" => '<',
            "gt" => '>',
            "amp" => '&',
            "quot" => '"',
            "apos" => '\'',
            _ => match (name.strip_prefix("#x"), name.strip_prefix('#')) {
                (Some(digits), _) => char::from_u32(u32::from_str_radix(digits, 16).ok()?)?,
                (_, Some(digits)) => char::from_u32(digits.parse().ok()?)?,
                _ => return Some((Self::Entity(name), len + 2)),
            },
        };
        Some((Self::Character(character), len + 2))
    }
}

/// Stands for an entity. XML allows no such character, so the file has none of its own.
pub(super) const ENTITY: char = '\u{1}';

/// A stretch of the file.
#[derive(Clone)]
pub(super) struct Piece {
    pub(super) range: Range<usize>,
    /// If so, it has no escapes.
    pub(super) is_cdata: bool,
}

#[derive(Clone, Copy)]
struct Jump {
    in_text: usize,
    in_file: usize,
}

#[derive(Default)]
pub(super) struct Plain<'a> {
    pub(super) text: Cow<'a, str>,
    /// Where the text starts in the file.
    start: usize,
    /// The later places, in order, from which the two run side by side again.
    jumps: Vec<Jump>,
}

impl<'a> Plain<'a> {
    /// The most that is allocated to unescape `text`, and to copy it once more.
    pub(super) fn max_bytes(text: &str) -> usize {
        // Both lists double as they grow.
        let escapes = memchr::memchr_iter(b'&', text.as_bytes()).count();
        3 * text.len() + 2 * escapes * size_of::<Jump>()
    }

    pub(super) fn of_value(file: &'a str, range: Range<usize>) -> Self {
        Self::of(file, &[Piece { range, is_cdata: false }])
    }

    pub(super) fn of(file: &'a str, pieces: &[Piece]) -> Self {
        if let [Piece { range, is_cdata }] = pieces
            && let text = &file[range.clone()]
            && (*is_cdata || !text.contains('&'))
        {
            return Self { text: text.into(), start: range.start, jumps: Vec::new() };
        }
        let (mut text, mut jumps) = (String::new(), Vec::new());
        for Piece { range: Range { start, end }, is_cdata } in pieces.iter().cloned() {
            let mut at = start;
            while at < end {
                jumps.push(Jump { in_text: text.len(), in_file: at });
                let rest = &file[at..end];
                let before = rest.find('&').filter(|_| !is_cdata).unwrap_or(rest.len());
                text.push_str(&rest[..before]);
                let Some((reference, len)) = Reference::starting(&rest[before..]) else { break };
                text.push(match reference {
                    Reference::Character(character) => character,
                    Reference::Entity(_) => ENTITY,
                });
                at += before + len;
            }
        }
        Self { text: text.into(), start: 0, jumps }
    }

    /// Of the character at `at`.
    pub(super) fn start_in_file(&self, at: usize) -> usize {
        let passed = &self.jumps[..self.jumps.partition_point(|jump| jump.in_text <= at)];
        let Jump { in_text, in_file } =
            passed.last().copied().unwrap_or(Jump { in_text: 0, in_file: self.start });
        in_file + (at - in_text)
    }

    /// `None` if markup lies within `range`, which is not empty.
    pub(super) fn in_file(&self, file: &str, range: Range<usize>) -> Option<Range<usize>> {
        let (start, last) = (self.start_in_file(range.start), self.start_in_file(range.end - 1));
        let reference = file.get(last..).and_then(Reference::starting);
        let place = start..last + reference.map_or(1, |(_, len)| len);
        file.get(place.clone()).filter(|text| !text.contains(['<', '>'])).and(Some(place))
    }
}
