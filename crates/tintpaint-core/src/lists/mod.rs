//! Lists of colours and of files, as editors, shells and spreadsheets save them.
//!
//! `colors`, `swaps` and `paths` each read one kind of list. `rows` cuts text into cells, `cell` says what
//! one could be, and `header` and `table` find the columns of a list of colours.

mod cell;
mod colors;
mod header;
mod paths;
mod rows;
mod swaps;
mod table;

use std::borrow::Cow;

pub use colors::{NamedColor, parse_color_list, parse_theme};
pub use paths::parse_path_list;
pub use swaps::parse_swap_list;

/// The list as UTF-8 without a byte-order mark. Bytes in no marked encoding stay as they are.
fn to_utf8(bytes: &[u8]) -> Cow<'_, [u8]> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        Cow::Owned(String::from_utf16_lossy(&units).into_bytes())
    };
    let utf32 = |bytes: &[u8], unit: fn([u8; 4]) -> u32| {
        let characters = bytes
            .as_chunks()
            .0
            .iter()
            .map(|&four| char::from_u32(unit(four)).unwrap_or(char::REPLACEMENT_CHARACTER));
        Cow::Owned(characters.collect::<String>().into_bytes())
    };
    // In unmarked UTF-16 most of every other byte is zero; a list split by zeros has far fewer.
    let mostly_zero = |first: usize| {
        3 * bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count()
            > bytes.len().max(4)
    };
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => to_utf8(rest),
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ if mostly_zero(1) => utf16(bytes, u16::from_le_bytes),
        _ if mostly_zero(0) => utf16(bytes, u16::from_be_bytes),
        _ => Cow::Borrowed(bytes),
    }
}

/// The lines under any of the three line endings, without the marks that joined files carry.
fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let text = text.strip_suffix(b"\x1A").unwrap_or(text);
    let lines = text.split(|&byte| byte == b'\n').flat_map(|line| {
        let end = line.iter().rposition(|&byte| byte != b'\r').map_or(0, |last| last + 1);
        line[..end].split(|&byte| byte == b'\r')
    });
    lines.map(|line| line.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(line))
}
