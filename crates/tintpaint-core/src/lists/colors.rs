//! Lists of colours: plain lines, CSV, and GIMP palettes.

use std::collections::HashMap;

use super::cell::NamedColor;
use super::rows::{on_line, require_decoded, rows};
use super::table::Table;
use crate::{Color, Error, Result};

/// The colours in a list: one a line, `name,colour` rows, or a GIMP palette.
///
/// Rows may be split by commas, semicolons, tabs or bars. A header row may reorder the columns and
/// add others. Blank rows and `# comments` are passed over. The text is UTF-8, or UTF-16 with a
/// byte-order mark.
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
        require_decoded(&entry.name).map_err(|error| on_line(number, error))?;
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
    let rows = rows(list, Table::starts_with_header)?;
    let gimp =
        rows.first().is_some_and(|row| row.text.trim_end().eq_ignore_ascii_case("GIMP Palette"));
    let (table, mut entries) = (Table::detect(&rows), Vec::new());
    for row in &rows[if gimp { 1 } else { table.first_row }..] {
        let entry = if gimp { read_gimp_row(&row.text) } else { table.read(row).map(Some) };
        if let Some(entry) = entry.map_err(|error| row.blame(error))? {
            entries.push((row.number, entry));
        }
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
        let problem = format!("{line:?} does not start with three numbers from 0 to 255");
        return Err(Error::usage(problem));
    };
    let name = words.collect::<Vec<_>>().join(" ");
    let name = if name == "Untitled" { "" } else { name.trim_start_matches('#') };
    Ok(Some(NamedColor::new(name, [r, g, b].into())))
}
