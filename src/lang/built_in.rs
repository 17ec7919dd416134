//! The built-in languages. Each is a folder in `attrs/`, and is generated like any other.

use super::Language;

pub mod minilax {
    crate::include_grammar!("minilax");
}

mod pascal {
    crate::include_grammar!("pascal");
}

mod winzig {
    crate::include_grammar!("winzig");
}

/// In the order in which headings are tried.
pub const LANGUAGES: [&Language; 3] = [&minilax::LANGUAGE, &pascal::LANGUAGE, &winzig::LANGUAGE];

pub fn named(name: &str) -> Option<&'static Language> {
    LANGUAGES.into_iter().find(|language| language.name == name)
}
