//! The words in a name, however it joins them.

/// In lower case. They part at punctuation and where a capital follows a small letter or a digit.
pub fn words(name: &str) -> Vec<String> {
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    for c in name.chars() {
        let goes_on = last.is_alphanumeric() && (last.is_uppercase() || !c.is_uppercase());
        match words.last_mut().filter(|_| goes_on) {
            _ if !c.is_alphanumeric() => {}
            Some(word) => word.extend(c.to_lowercase()),
            None => words.push(c.to_lowercase().collect()),
        }
        last = c;
    }
    words
}
