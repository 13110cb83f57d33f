//! From a file's bytes to text and back, with no loss.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use xmlparser::{Token, Tokenizer};

use crate::picture::make_room;
use crate::{Error, ErrorKind, Result};

/// A byte-order mark stays in the text.
pub(super) fn decode(bytes: &[u8]) -> Result<(String, &'static Encoding)> {
    // A byte gives at most three.
    let (encoding, _room) = (encoding_of(bytes), make_room(3 * bytes.len())?);
    let (text, is_malformed) = encoding.decode_without_bom_handling(bytes);
    if is_malformed {
        let at = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        let problem = format!("it is not {}, and declares no other encoding", encoding.name());
        return Err(bad(&text, at, problem));
    }
    Ok((text.into_owned(), encoding))
}

/// By a byte-order mark, the first `<` or the declaration, as in appendix F of XML 1.0.
fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [0xFF, 0xFE, ..] | [b'<', 0, ..] => UTF_16LE,
        [0xFE, 0xFF, ..] | [0, b'<', ..] => UTF_16BE,
        // Markup and colours are ASCII in any other, so its bytes need only come back. In this they all do.
        _ if declares_another(bytes) => WINDOWS_1252,
        _ => UTF_8,
    }
}

/// Editors also save as UTF-8, and leave the old declaration.
fn declares_another(bytes: &[u8]) -> bool {
    let Err(failure) = str::from_utf8(bytes) else { return false };
    let start = String::from_utf8_lossy(&bytes[..failure.valid_up_to()]);
    let first = Tokenizer::from(&*start).next();
    let Some(Ok(Token::Declaration { encoding: Some(name), .. })) = first else { return false };
    !name.to_ascii_lowercase().contains("utf")
}

pub(super) fn encode(text: String, encoding: &'static Encoding) -> Result<Vec<u8>> {
    if encoding == UTF_8 {
        return Ok(text.into_bytes());
    }
    // The text may be twice as long, in a list that doubles.
    let _room = make_room(4 * text.len())?;
    // encoding_rs reads UTF-16, but does not write it.
    Ok(match encoding.name() {
        "UTF-16LE" => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        "UTF-16BE" => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => encoding.encode(&text).0.into_owned(),
    })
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
    let fix = "mend the SVG there, or export it again";
    Error::new(ErrorKind::Damaged, format!("line {}: {problem}; {fix}", line_of(text, at)))
}
