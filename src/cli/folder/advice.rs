//! The help that rustc cannot give, because it does not know that its Rust is a rule.

use crate::source::{Diagnostic, words};
use crate::spec::Loc;
use crate::spec::model::{Grammar, Production};

pub fn add(mut diagnostic: Diagnostic, loc: Loc, grammar: &Grammar) -> Diagnostic {
    let Diagnostic { message, notes, help, .. } = &mut diagnostic;
    let quoted: Vec<_> = message.split('`').skip(1).step_by(2).collect();
    let rule_of = grammar.productions.iter().find(|production| has_rule_at(production, loc));
    match (&quoted[..], rule_of) {
        _ if notes.iter().any(|note| note.contains("but is inaccessible")) => {
            help.push("only what is `pub` can be used outside its `.rs` file".to_owned());
        }
        // A field becomes a variable only if the rule names it, so rustc has not seen it.
        ([name], Some(production)) if message.starts_with("cannot find value") => {
            help.extend(words::did_you_mean(name, production.fields.iter().map(|it| &*it.name)));
        }
        (["self"], Some(_)) => help.push("in a rule, the node is `this`".to_owned()),
        ([name, class], _)
            if message.starts_with("attempted to take value of method")
                && grammar.classes.contains_key(class.trim_start_matches('&')) =>
        {
            *help =
                vec![format!("here `{name}` is a method that takes the evaluator: `.{name}(ev)`")];
        }
        ([name, "Option<T>"], Some(_)) if grammar.attribute_named(name).is_some() => {
            help.push(format!(
                "there may be no node: write `.map_or(DEFAULT, |node| node.{name})`"
            ));
        }
        ([name], _)
            if message.starts_with("unused variable") && name.starts_with(char::is_uppercase) =>
        {
            help.retain(|text| !text.contains("underscore"));
            notes.push(format!(
                "no constant or variant `{name}` is in scope, so as a pattern it matches everything"
            ));
        }
        _ => {}
    }
    diagnostic
}

fn has_rule_at(production: &Production, loc: Loc) -> bool {
    let equations = production.equations.values().map(|equation| equation.loc);
    let mut rules = equations.chain(production.checks.iter().map(|check| check.loc));
    rules.any(|rule| rule.file == loc.file && rule.span.to(loc.span) == rule.span)
}
