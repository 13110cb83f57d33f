//! A sentence whose options are not yet spelt.

use std::fmt::{self, Display};

use tintpaint_scalar::capabilities::ESCAPING;

/// Words for a user. It has no `Display`, as only a [`Vocabulary`](crate::Vocabulary) can spell it.
#[derive(Clone, PartialEq, Eq)]
pub enum Message {
    /// Shown as it is, so a user's own text is never taken for an option.
    Text(String),
    /// As [`message!`](crate::message!) makes it.
    Template(&'static str, Vec<Message>),
    /// The bare name of a setting, such as `only-hue`.
    Name(&'static str),
    /// A step of a recipe, by its name, with its values.
    Step(&'static str, Vec<String>),
    /// A remedy that needs a batch's settings, and the one for a binding that has no batches.
    IfBatches(Box<Message>, &'static str),
}

impl Message {
    /// See [`Message::IfBatches`].
    pub fn if_batches(remedy: Self, otherwise: &'static str) -> Self {
        Self::IfBatches(Box::new(remedy), otherwise)
    }
}

impl<T: Display> From<T> for Message {
    fn from(text: T) -> Self {
        Self::Text(text.to_string())
    }
}

/// Makes a [`Message`]. In the template, each `{}` takes the next value, which may be a message.
///
/// An option stands in braces as the command spells it: `{--at}`, `{-r}` or ``{`tintpaint lut`}``. Other
/// braces, as in `{stem}`, stay as they are.
#[macro_export]
macro_rules! message {
    ($template:literal $(, $value:expr)* $(,)?) => {
        $crate::Message::Template($template, vec![$($crate::Message::from($value)),*])
    };
}

/// A user's own text in a message.
pub struct Quoted<'a>(pub &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if ESCAPING { write!(f, "{:?}", self.0) } else { write!(f, "\"{}\"", self.0) }
    }
}
