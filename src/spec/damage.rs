//! Which errors a syntax error may have caused. They are withheld: one mistake gives one message.

use std::collections::BTreeSet;

use super::draft::Stage;
use super::model::Grammar;
use super::syntax::Items;
use super::tokens::{ATTRIBUTE_KEYWORDS, is_capitalised, tokens};
use crate::source::{Diagnostic, Source};

#[derive(Default)]
pub struct Damage {
    /// What the damaged items may declare, or give rules to.
    names: BTreeSet<String>,
    /// Those whose errors cannot be traced to a name.
    stages: Vec<Stage>,
}

impl Damage {
    pub fn new(items: &Items, files: &[Source]) -> Damage {
        let mut damage = Damage::default();
        if items.lacks_a_file {
            damage.stages.extend(Stage::ALL);
        }
        for loc in &items.damaged {
            let text = files[loc.file].slice(loc.span);
            damage.add(&tokens(text).into_iter().map(|it| &text[it.range()]).collect::<Vec<_>>());
        }
        damage
    }

    fn add(&mut self, words: &[&str]) {
        let has = |word: &str| words.contains(&word);
        let first = words.first().copied().unwrap_or_default();
        let after_heading = words.iter().find(|&&it| ["{", "=>", ";", "is"].contains(&it)).copied();
        let is_block = is_capitalised(first) && after_heading == Some("{");
        if has("import") || has("role") {
            self.stages.extend(Stage::ALL);
        } else if has("sort") || has("is") {
            self.stages.extend([Stage::Language, Stage::Completion]);
            self.add_capitalised(words);
        } else if after_heading == Some("=>") || ["language", "messages"].contains(&first) {
            self.stages.push(Stage::Language);
        } else if !is_block && !ATTRIBUTE_KEYWORDS.contains(&first) {
            self.stages.push(Stage::Language);
            self.stages.extend(has("{").then_some(Stage::Completion));
            self.add_capitalised(words);
        }
        self.add_capitalised(&[first]);
        // A missing bracket or `;` makes an item swallow those after it.
        for (at, &word) in words.iter().enumerate() {
            let name = words.get(at + 1).copied().unwrap_or_default();
            if ATTRIBUTE_KEYWORDS.contains(&word) || word == "let" || word == "tree" {
                self.names.extend(["", "In", "Out"].map(|half| format!("{name}{half}")));
            } else if word == "{" {
                let count = words[..at]
                    .iter()
                    .rev()
                    .take_while(|&&it| it == "," || is_capitalised(it))
                    .count();
                self.add_capitalised(&words[at - count..at]);
            }
        }
    }

    fn add_capitalised(&mut self, words: &[&str]) {
        self.names.extend(words.iter().filter(|it| is_capitalised(it)).map(|&it| it.to_owned()));
    }

    /// What concerns a sort or a role concerns its productions.
    pub fn spread(&mut self, grammar: &Grammar) {
        let classes = self.names.iter().filter_map(|name| grammar.classes.get(name));
        let productions: Vec<_> = classes.flat_map(|class| &class.productions).collect();
        self.names.extend(productions.into_iter().map(|&id| grammar.productions[id].name.clone()));
    }

    pub fn spoils(&self, stage: Stage) -> bool {
        self.stages.contains(&stage)
    }

    /// Whether a message quotes one of the names.
    pub fn explains(&self, found: &Diagnostic) -> bool {
        let texts = found.help.iter().chain([&found.message]);
        let quoted = texts.flat_map(|text| text.split('`').skip(1).step_by(2));
        let mut words =
            quoted.flat_map(|text| text.split(|c: char| !c.is_alphanumeric() && c != '_'));
        words.any(|word| !word.is_empty() && self.names.contains(word))
    }
}
