//! Lists of colours: plain lines, CSV, and GIMP palettes.

use std::collections::HashMap;
use std::str::FromStr;

use super::rows::{on_line, rows};
use super::table::Table;
use super::to_utf8;
use crate::{Color, Error, Result};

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
/// # use tintpaint_core as tintpaint;
/// let colors = tintpaint::parse_color_list(b"Name;Colour\r\nOcean;#036\r\n;\r\nSand;rgb(220, 200, 150)")?;
/// assert_eq!(colors[1].name, "Sand");
/// # Ok::<(), tintpaint::Error>(())
/// ```
///
/// # Errors
/// Names the first line that cannot be read or that repeats a name. An empty list is an error too.
pub fn parse_color_list(list: &[u8]) -> Result<Vec<NamedColor>> {
    let (mut colors, mut seen) = (Vec::new(), HashMap::new());
    for (number, entry) in entries(list)? {
        match seen.insert(entry.name.clone(), (number, entry.color)) {
            None => colors.push(entry),
            Some((_, color)) if color == entry.color => {}
            Some((first, _)) => {
                let problem =
                    format!("the name {:?} is taken by line {first}; rename one", entry.name);
                return Err(on_line(number, Error::usage(problem)));
            }
        }
    }
    Ok(colors)
}

/// The colours of a list for [`Recipe::theme`](crate::Recipe::theme). It is read as by
/// [`parse_color_list`], but names may repeat.
///
/// # Errors
/// Names the first line that cannot be read. An empty list is an error too.
pub fn parse_theme(list: &[u8]) -> Result<Vec<Color>> {
    Ok(entries(list)?.into_iter().map(|(_, entry)| entry.color).collect())
}

/// Each with the number of its line.
fn entries(list: &[u8]) -> Result<Vec<(usize, NamedColor)>> {
    let text = to_utf8(list);
    let rows = rows(&text, Table::is_headed_by)?;
    let gimp =
        rows.first().is_some_and(|(_, line)| line.trim_end().eq_ignore_ascii_case("GIMP Palette"));
    let (table, mut entries) = (Table::detect(&rows), Vec::new());
    for (index, &(number, line)) in rows.iter().enumerate().skip(gimp.into()) {
        let read = if gimp { read_gimp_row(line) } else { table.read(index, line) };
        entries.extend(read.map_err(|error| on_line(number, error))?.map(|entry| (number, entry)));
    }
    if entries.is_empty() {
        return Err(Error::usage("the list has no colours; put one on each line"));
    }
    Ok(entries)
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
