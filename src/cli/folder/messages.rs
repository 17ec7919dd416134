//! Turns rustc's messages about the generated Rust into messages about the folder's own files.

use std::collections::HashSet;
use std::path::Path;

use cargo_metadata::diagnostic::{Diagnostic as Said, DiagnosticLevel};

use super::advice;
use super::cargo::is_error;
use super::places::{Author, Place, Places};
use super::project::Project;
use super::wording::Wording;
use crate::source::{Diagnostic, Severity, Span};
use crate::spec::model::Grammar;
use crate::spec::rust::Written;
use crate::spec::{Errors, Loc};

pub fn translate(
    all: &[Said],
    project: &Project,
    written: &Written,
    grammar: &Grammar,
    folder: &Path,
) -> Errors {
    let places = Places::new(project, written, folder, grammar.files.clone(), all);
    let wording = Wording::new(&project.name, &written.text);
    let (mut found, mut seen) = (grammar.warnings.clone(), HashSet::new());
    for said in all {
        let Some(place) = places.main_place(said) else { continue };
        if !is_error(said) && place.author != Author::User || is_echo(&places, said, place.loc, all)
        {
            continue;
        }
        // A rule of a sort or role is compiled for each production, and a type at each use.
        let lack = wording.lack(&said.message, place.loc.span, place.author == Author::User);
        let cause = match &lack {
            Some(lack) => lack.message.clone(),
            None => format!("{:?} {:?}", said.level, place.loc),
        };
        if seen.insert(cause) {
            let plain = lack.unwrap_or_else(|| diagnostic(&places, said, place.loc, &wording));
            found.push((place.loc.file, advice::add(plain, place.loc, grammar)));
        }
    }
    // An error in generated Rust alone follows from another, unless the generator is at fault.
    if !found.iter().any(|(_, it)| it.is_error())
        && let Some(said) = all.iter().find(|said| is_error(said))
    {
        let message = format!("the language does not compile: {}", wording.plain(&said.message));
        found.push((0, Diagnostic::error(Span::default(), message)));
    }
    found.sort_by_key(|(file, diagnostic)| (*file, diagnostic.span.start));
    Errors { files: places.files, found }
}

/// Whether an error inside a macro follows from another, in what the macro was given.
fn is_echo(places: &Places, said: &Said, call: Loc, all: &[Said]) -> bool {
    let is_inside = |it: Place| {
        it.loc.file == call.file
            && it.loc.span != call.span
            && it.loc.span.to(call.span) == call.span
    };
    said.spans.iter().any(|span| span.is_primary && span.expansion.is_some())
        && all
            .iter()
            .filter(|it| is_error(it))
            .filter_map(|it| places.main_place(it))
            .any(is_inside)
}

fn diagnostic(places: &Places, said: &Said, loc: Loc, wording: &Wording) -> Diagnostic {
    let source = &places.files[loc.file];
    let severity = if is_error(said) { Severity::Error } else { Severity::Warning };
    let mut diagnostic = Diagnostic::new(severity, loc.span, wording.plain(&said.message));
    for span in &said.spans {
        let text = span.label.as_ref().and_then(|label| wording.remark(label, source));
        let Some((text, other)) = text.zip(places.place(span)) else { continue };
        let is_around =
            other.loc.span.to(loc.span) == other.loc.span && other.author != Author::User;
        if other.loc.file != loc.file {
            diagnostic.notes.push(places.with_place(&text, other));
        } else if span.is_primary || !is_around {
            diagnostic.labels.push((other.loc.span, text));
        }
    }
    for child in &said.children {
        let text = remark(places, child, loc).and_then(|text| wording.remark(&text, source));
        match child.level {
            DiagnosticLevel::Help => diagnostic.help.extend(text),
            _ => diagnostic.notes.extend(text),
        }
    }
    diagnostic
}

/// A note or a help. One about generated Rust or the library is of no use to the author.
fn remark(places: &Places, child: &Said, main: Loc) -> Option<String> {
    let Some(first) = child.spans.first() else { return Some(child.message.clone()) };
    let Some(replacement) = &first.suggested_replacement else {
        let place = places.main_place(child).filter(|place| place.author != Author::Generator)?;
        return Some(places.with_place(&child.message, place));
    };
    if child.spans.iter().all(|span| span.suggested_replacement.as_deref() == Some("")) {
        return places.edited(&child.spans, main).map(|_| child.message.clone());
    }
    let change = match replacement.trim_start().starts_with("use ") {
        true => replacement.trim().to_owned(),
        false => places.edited(&child.spans, main)?,
    };
    Some(match child.message.contains(&format!("`{change}`")) {
        true => child.message.clone(),
        false => format!("{}: `{change}`", child.message),
    })
}
