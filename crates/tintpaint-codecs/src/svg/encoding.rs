//! From a file's bytes to text and back, with no loss.

use crate::error::{Error, ErrorKind, Result};
use crate::picture::make_room;

#[derive(Clone, Copy)]
pub(super) enum Encoding {
    Utf8,
    Utf16 {
        big_endian: bool,
    },
    /// Any other that the file declares. All markup and colours are ASCII in those, so the other
    /// bytes need only come back: each stands as a letter from `LETTERS` on.
    Bytes,
}

const LETTERS: u32 = 0x100;
/// In another encoding a text may be twice as long, in a list that doubles.
const GROWTH: usize = 4;

impl Encoding {
    /// By a byte-order mark or the first `<`, as in appendix F of XML 1.0.
    pub(super) const fn if_wide(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0xFF, 0xFE, ..] | [b'<', 0, ..] => Some(Self::Utf16 { big_endian: false }),
            [0xFE, 0xFF, ..] | [0, b'<', ..] => Some(Self::Utf16 { big_endian: true }),
            _ => None,
        }
    }

    /// A byte-order mark stays in the text.
    pub(super) fn decode(bytes: Vec<u8>) -> Result<(String, Self)> {
        if let Some(encoding @ Self::Utf16 { big_endian }) = Self::if_wide(&bytes) {
            let (pairs, odd) = bytes.as_chunks();
            let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
            let (_room, mut text) = (make_room(GROWTH * bytes.len())?, String::new());
            for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
                let Ok(character) = character else {
                    return Err(bad(&text, text.len(), "it is not UTF-16"));
                };
                text.push(character);
            }
            return match odd {
                [] => Ok((text, encoding)),
                _ => Err(bad(&text, text.len(), "it ends within a character")),
            };
        }
        String::from_utf8(bytes).map(|text| (text, Self::Utf8)).or_else(|failure| {
            let bytes = failure.as_bytes();
            let _room = make_room(GROWTH * bytes.len())?;
            let valid = String::from_utf8_lossy(&bytes[..failure.utf8_error().valid_up_to()]);
            if !declares_another(&valid) {
                return Err(bad(
                    &valid,
                    valid.len(),
                    "it is not UTF-8, and declares no other encoding",
                ));
            }
            let letter = |&byte: &u8| {
                char::from_u32(u32::from(byte) + if byte.is_ascii() { 0 } else { LETTERS })
            };
            Ok((bytes.iter().filter_map(letter).collect(), Self::Bytes))
        })
    }

    /// How many times its length it may take to [`encode`](Self::encode) a text.
    pub(super) const fn copies(self) -> usize {
        if matches!(self, Self::Utf8) { 0 } else { GROWTH }
    }

    pub(super) fn encode(self, text: String) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into_bytes(),
            Self::Utf16 { big_endian: true } => {
                text.encode_utf16().flat_map(u16::to_be_bytes).collect()
            }
            Self::Utf16 { big_endian: false } => {
                text.encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
            Self::Bytes => text.chars().map(|letter| (u32::from(letter) % LETTERS) as u8).collect(),
        }
    }
}

fn declares_another(text: &str) -> bool {
    let declaration = text.strip_prefix("<?xml").and_then(|rest| rest.split_once("?>"));
    let name = declaration.and_then(|(fields, _)| fields.split_once("encoding"));
    name.is_some_and(|(_, name)| !name.to_ascii_lowercase().contains("utf"))
}

/// The number of line ends in `text`, under any of the three conventions.
pub(super) fn line_ends(text: &[u8]) -> usize {
    let ends = memchr::memchr2_iter(b'\n', b'\r', text);
    ends.filter(|&at| text[at] == b'\n' || text.get(at + 1) != Some(&b'\n')).count()
}

pub(super) fn line_of(text: &str, at: usize) -> usize {
    1 + line_ends(&text.as_bytes()[..at])
}

pub(super) fn bad(text: &str, at: usize, problem: impl std::fmt::Display) -> Error {
    let line = line_of(text, at);
    Error::new(
        ErrorKind::Damaged,
        format!("line {line}: {problem}; mend the SVG there, or export it again"),
    )
}
