//! Comments, for any of the languages.

pub(crate) const GENERATED: &str = "Written by `just bindings`. Change its source, not this file.";

/// Breaks `text` between words, into lines of at most `width`.
pub(crate) fn lines(text: &str, width: usize) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.len() + 1 + word.len() <= width => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

/// The `/** */` of C and TypeScript, within 100 columns.
pub(crate) fn block_comment(text: &str, indent: &str) -> String {
    match &lines(text, 100 - indent.len() - "/**  */".len())[..] {
        [line] => format!("{indent}/** {line} */\n"),
        lines => {
            let body = String::from_iter(lines.iter().map(|line| format!("{indent} * {line}\n")));
            format!("{indent}/**\n{body}{indent} */\n")
        }
    }
}
