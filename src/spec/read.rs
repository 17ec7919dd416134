//! Parses one `.ag` file.

use pest::Parser;

use super::syntax::*;
use super::syntax_error::syntax_error;
use crate::source::{Diagnostic, Source, Span};

#[derive(pest_derive::Parser)]
#[grammar = "src/spec/ag.pest"]
pub struct AgParser;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// Adds the file's items to `items`, and returns the paths that it imports.
pub fn read(source: &Source, file: usize, items: &mut Items) -> Result<Vec<Word>, Diagnostic> {
    let module = AgParser::parse(Rule::module, source.text());
    let module = module.map_err(|error| syntax_error(&error, source))?;
    let reader = Reader { source, file };
    let mut imports = Vec::new();
    for item in module.flat_map(Pair::into_inner) {
        match item.as_rule() {
            Rule::import => imports.push(reader.word(&one(&item, Rule::string))),
            Rule::sort => items.sorts.push(reader.sort(&item)),
            Rule::role => items.roles.push(reader.shape(&item)),
            Rule::takes_on => items.takes_on.push(reader.takes_on(&item)),
            Rule::attribute => items.attributes.push(reader.attribute(&item)),
            Rule::rules => items.rules.push(reader.rules(&item)),
            _ => {}
        }
    }
    Ok(imports)
}

fn all<'a>(pair: &Pair<'a>, rule: Rule) -> impl Iterator<Item = Pair<'a>> + use<'a> {
    pair.clone().into_inner().filter(move |inner| inner.as_rule() == rule)
}

fn one<'a>(pair: &Pair<'a>, rule: Rule) -> Pair<'a> {
    all(pair, rule).next().expect("the grammar requires this part")
}

struct Reader<'a> {
    source: &'a Source,
    file: usize,
}

impl Reader<'_> {
    fn loc(&self, pair: &Pair) -> Loc {
        let start = pair.as_span().start();
        Loc { file: self.file, span: Span::new(start, start + pair.as_str().trim_end().len()) }
    }

    fn word(&self, pair: &Pair) -> Word {
        Word { text: pair.as_str().to_owned(), loc: self.loc(pair) }
    }

    fn names(&self, names: &Pair) -> Vec<Word> {
        all(names, Rule::name).map(|name| self.word(&name)).collect()
    }

    /// `sort Name { Production ... }`, or `sort Name { field, ... }` for a single production
    fn sort(&self, sort: &Pair) -> Sort {
        let mut productions: Vec<_> = all(sort, Rule::production).map(|p| self.shape(&p)).collect();
        if productions.is_empty() {
            productions.push(self.shape(sort));
        }
        Sort { name: self.word(&one(sort, Rule::name)), productions }
    }

    /// `Name { field: Type, ... }`
    fn shape(&self, shape: &Pair) -> Shape {
        let field = |field: Pair| Field {
            name: self.word(&one(&field, Rule::field_name)),
            ty: self.word(&one(&field, Rule::type_)),
        };
        Shape {
            name: self.word(&one(shape, Rule::name)),
            fields: all(shape, Rule::field).map(field).collect(),
        }
    }

    /// `A, B is Role, Role;`
    fn takes_on(&self, item: &Pair) -> TakesOn {
        let mut lists = all(item, Rule::names).map(|names| self.names(&names));
        TakesOn {
            takers: lists.next().unwrap_or_default(),
            roles: lists.next().unwrap_or_default(),
        }
    }

    /// `syn Name: Type on A, B = default;`
    fn attribute(&self, item: &Pair) -> Attribute {
        let keyword = match item.clone().into_inner().next().map(|first| first.as_rule()) {
            Some(Rule::INH) => Keyword::Inh,
            Some(Rule::THREAD) => Keyword::Thread,
            _ => Keyword::Syn,
        };
        Attribute {
            keyword,
            name: self.word(&one(item, Rule::name)),
            ty: self.word(&one(item, Rule::type_)),
            on: self.names(&one(item, Rule::names)),
            default: all(item, Rule::code).next().map(|code| self.code(&code)),
            doc: self.doc_comment(item),
        }
    }

    fn doc_comment(&self, item: &Pair) -> String {
        let above = self.source.text()[..item.as_span().start()].trim_end_matches([' ', '\t']);
        let lines = above.lines().rev().map_while(|line| line.trim().strip_prefix("///"));
        let mut lines: Vec<&str> = lines.map(str::trim).collect();
        lines.reverse();
        lines.join(" ")
    }

    /// `A, B { node.Attribute = value; check ...; }`
    fn rules(&self, item: &Pair) -> Rules {
        let equation = |equation: Pair| Equation {
            node: self.word(&one(&equation, Rule::field_name)),
            attribute: self.word(&one(&equation, Rule::name)),
            value: self.code(&one(&equation, Rule::code)),
            loc: self.loc(&equation),
        };
        Rules {
            owners: self.names(&one(item, Rule::names)),
            equations: all(item, Rule::equation).map(equation).collect(),
            checks: all(item, Rule::check).map(|check| self.check(&check)).collect(),
        }
    }

    /// `check condition else place "message", label place "text", help "text";`
    fn check(&self, check: &Pair) -> Check<Code> {
        let help = |help: Pair| match all(&help, Rule::argument).next() {
            Some(code) => Help::Computed(self.code(&code)),
            None => Help::Text(self.message(&one(&help, Rule::message))),
        };
        Check {
            condition: self.code(&one(check, Rule::code)),
            error: self.remark(check),
            labels: all(check, Rule::label).map(|label| self.remark(&label)).collect(),
            help: all(check, Rule::help).map(help).collect(),
            loc: self.loc(check),
        }
    }

    fn remark(&self, remark: &Pair) -> Remark<Code> {
        Remark {
            place: all(remark, Rule::place).next().map(|place| self.code(&place)),
            message: self.message(&one(remark, Rule::message)),
        }
    }

    /// `"text {expression} text"`
    fn message(&self, message: &Pair) -> Message<Code> {
        let format = message.clone().into_inner().map(|part| match part.as_rule() {
            Rule::prose => part.as_str(),
            Rule::argument => "{}",
            _ => "",
        });
        let holes = all(message, Rule::argument).map(|hole| self.code(&hole)).collect();
        Message { format: format.collect(), holes }
    }

    fn code(&self, code: &Pair) -> Code {
        let mut marks = Vec::new();
        for piece in code.clone().into_inner() {
            match piece.as_rule() {
                Rule::word => marks.push(Mark::Word(self.word(&piece))),
                Rule::access => {
                    let receiver = self.take_receiver(&mut marks, &piece);
                    marks
                        .push(Mark::Access { receiver, name: self.word(&one(&piece, Rule::word)) });
                }
                Rule::including | Rule::constituents => {
                    marks.push(Mark::Remote(self.remote(&piece)))
                }
                _ => {}
            }
        }
        Code { loc: self.loc(code), marks }
    }

    /// Takes back the last mark if it is a word that stands right before the dot of `access`.
    fn take_receiver(&self, marks: &mut Vec<Mark>, access: &Pair) -> Option<Word> {
        let Some(Mark::Word(word)) = marks.last() else { return None };
        let between = Span::new(word.loc.span.range().end, access.as_span().start());
        let receiver = self.source.slice(between).trim().is_empty().then(|| word.clone())?;
        marks.pop();
        Some(receiver)
    }

    fn remote(&self, piece: &Pair) -> Remote {
        let remote = one(piece, Rule::remote);
        let names = self.names(&remote);
        Remote {
            upward: piece.as_rule() == Rule::including,
            child: all(piece, Rule::field_name).next().map(|child| self.word(&child)),
            class: names[0].clone(),
            attribute: names[1].clone(),
            shields: all(&remote, Rule::names).flat_map(|names| self.names(&names)).collect(),
            loc: self.loc(piece),
        }
    }
}
