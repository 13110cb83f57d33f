//! Lists of colours: plain lines, CSV, and GIMP palettes.

use std::collections::HashMap;
use std::str::FromStr;

use super::table::Table;
use super::{lines, to_utf8};
use crate::error::Result;
use crate::{Color, Error};

/// A colour with a name for the files that it makes.
///
/// Parsed from a colour alone, the name is that text if it is a word such as `teal`, and otherwise
/// the hex digits.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedColor {
    /// The name.
    pub name: String,
    /// The colour.
    pub color: Color,
}

impl NamedColor {
    pub(super) fn new(name: &str, color: Color) -> Self {
        Self {
            name: if name.is_empty() { color.to_string()[1..].to_owned() } else { name.to_owned() },
            color,
        }
    }
}

impl FromStr for NamedColor {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let word = text.trim().trim_start_matches('#');
        Ok(Self::new(
            if word.chars().all(char::is_alphanumeric) { word } else { "" },
            text.parse()?,
        ))
    }
}

/// The colours in a list: one a line, `name,colour` rows, or a GIMP palette.
///
/// Rows may be split by commas, semicolons, tabs or bars. A header row may reorder the columns and
/// add others. UTF-16, byte-order marks, blank rows and `# comments` are understood.
///
/// ```
/// let colors = tintpaint::parse_color_list(b"Name;Colour\r\nOcean;#036\r\n;\r\nSand;rgb(220, 200, 150)")?;
/// assert_eq!(colors[1].name, "Sand");
/// # Ok::<(), tintpaint::Error>(())
/// ```
///
/// # Errors
/// Names the first line that cannot be read or that repeats a name. An empty list is an error too.
pub fn parse_color_list(list: &[u8]) -> Result<Vec<NamedColor>> {
    let text = to_utf8(list);
    let on_line = |number: usize, error: Error| Error::usage(format!("line {number}: {error}"));
    let (mut rows, mut top_remark) = (Vec::new(), None);
    for (line, number) in lines(&text).zip(1..) {
        let line = str::from_utf8(line).map_err(|_| {
            on_line(
                number,
                Error::usage(format!(
                    "{:?} is not UTF-8; save the list as \"CSV UTF-8\"",
                    String::from_utf8_lossy(line)
                )),
            )
        })?;
        let line = line.trim_matches(|c: char| c == ' ' || c == '\u{200B}');
        let is_remark = line == "#"
            || ["# ", "//", "sep=", "\"sep="].iter().any(|start| line.starts_with(start));
        if !is_remark && line.chars().any(|c| !c.is_whitespace() && !",;|\"".contains(c)) {
            rows.push((number, line));
        } else if is_remark && rows.is_empty() {
            top_remark = Some((number, line));
        }
    }
    if let Some(header) = top_remark.filter(|(_, line)| Table::is_headed_by(line, &rows)) {
        rows.insert(0, header);
    }

    let gimp =
        rows.first().is_some_and(|(_, line)| line.trim_end().eq_ignore_ascii_case("GIMP Palette"));
    let table = Table::detect(&rows);
    let (mut colors, mut seen) = (Vec::new(), HashMap::new());
    for (index, &(number, line)) in rows.iter().enumerate().skip(gimp.into()) {
        let read = if gimp { read_gimp_row(line) } else { table.read(index, line) };
        let Some(entry) = read.map_err(|error| on_line(number, error))? else { continue };
        match seen.insert(entry.name.clone(), (number, entry.color)) {
            None => colors.push(entry),
            Some((_, color)) if color == entry.color => {}
            Some((first, _)) => {
                return Err(on_line(
                    number,
                    Error::usage(format!(
                        "the name {:?} is taken by line {first}; rename one",
                        entry.name
                    )),
                ));
            }
        }
    }
    if colors.is_empty() {
        Err(Error::usage("the list has no colours; put one on each line"))
    } else {
        Ok(colors)
    }
}

fn read_gimp_row(line: &str) -> Result<Option<NamedColor>> {
    if ["#", "Name:", "Columns:"].iter().any(|start| line.starts_with(start)) {
        return Ok(None);
    }
    let mut words = line.split_whitespace();
    let [Some(r), Some(g), Some(b)] = [(); 3].map(|()| words.next()?.parse::<u8>().ok()) else {
        return Err(Error::usage(format!(
            "{line:?} does not start with three numbers from 0 to 255"
        )));
    };
    let name = words.collect::<Vec<_>>().join(" ");
    Ok(Some(NamedColor::new(
        if name == "Untitled" { "" } else { name.trim_start_matches('#') },
        [r, g, b].into(),
    )))
}
