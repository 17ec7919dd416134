//! Parses one `.ag` file.

use std::cell::RefCell;
use std::thread;

use pest::Parser;

use super::fragment::Fragment;
use super::mend::{Mended, mend};
use super::syntax::*;
use crate::limits;
use crate::source::{Diagnostic, Span};

#[derive(pest_derive::Parser)]
#[grammar = "src/spec/ag.pest"]
pub struct AgParser;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// `syn` recurses, at worst once for each token.
const STACK_PER_TOKEN: usize = 24 << 10;
const STACK_AT_LEAST: usize = 8 << 20;

/// Adds the file's items to `items`, and returns what it imports, and its errors.
pub fn read(text: &str, file: usize, items: &mut Items) -> (Vec<Word>, Vec<Diagnostic>) {
    // A thread has a stack of any size, and takes with it what `syn` remembers of each text.
    let stack = STACK_AT_LEAST + text.len().min(limits::RUST_TOKENS) * STACK_PER_TOKEN;
    thread::scope(|scope| {
        let work = || {
            let reader = Reader { text, file, errors: RefCell::default() };
            (reader.module(items), reader.errors.take())
        };
        match thread::Builder::new().stack_size(stack).spawn_scoped(scope, work) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(why) => {
                let message = format!("no room to read this file: {why}");
                (Vec::new(), vec![Diagnostic::error(Span::default(), message)])
            }
        }
    })
}

/// The `///` lines that a text ends with.
pub fn doc_comment(above: &str) -> String {
    let lines = above.trim_end_matches([' ', '\t']).lines().rev();
    let mut lines: Vec<_> =
        lines.map_while(|it| Some(it.trim().strip_prefix("///")?.trim())).collect();
    lines.reverse();
    lines.join(" ")
}

fn all<'a>(pair: &Pair<'a>, rule: Rule) -> impl Iterator<Item = Pair<'a>> + use<'a> {
    pair.clone().into_inner().filter(move |inner| inner.as_rule() == rule)
}

fn one<'a>(pair: &Pair<'a>, rule: Rule) -> Pair<'a> {
    all(pair, rule).next().expect("the grammar requires this part")
}

/// The first word of an item.
fn keyword(item: &Pair) -> Option<Rule> {
    item.clone().into_inner().next().map(|first| first.as_rule())
}

struct Reader<'a> {
    text: &'a str,
    file: usize,
    /// The mistakes in pieces of Rust. None of them keeps the rest from being read.
    errors: RefCell<Vec<Diagnostic>>,
}

impl Reader<'_> {
    fn module(&self, items: &mut Items) -> Vec<Word> {
        let mut mended = Mended::default();
        let mut module = AgParser::parse(Rule::module, self.text).ok();
        if module.is_none() {
            mended = mend(self.text);
            items.damaged.extend(mended.damaged.iter().map(|&span| Loc { file: self.file, span }));
            items.lacks_a_file |= mended.text.is_none();
            module = mended.text.as_ref().and_then(|text| AgParser::parse(Rule::module, text).ok());
        }
        let mut imports = Vec::new();
        for item in module.into_iter().flatten().flat_map(Pair::into_inner) {
            let known = self.errors.borrow().len();
            match item.as_rule() {
                Rule::import => {
                    imports.extend(self.words(&item, &[Rule::string, Rule::field_name]))
                }
                Rule::use_ => items.uses.extend(self.uses(&item)),
                Rule::sort => items.sorts.push(self.sort(&item)),
                Rule::role => items.roles.push(self.shape(&item)),
                Rule::takes_on => items.takes_on.push(self.takes_on(&item)),
                Rule::attribute => items.attributes.push(self.attribute(&item)),
                Rule::topic => items.topics.push(self.topic(&item)),
                Rule::rules => items.rules.push(self.rules(&item)),
                Rule::language => items.languages.push(self.language(&item)),
                Rule::lowering => items.lowerings.push(self.lowering(&item)),
                Rule::messages => items.messages.push(self.inside(&one(&item, Rule::braces))),
                _ => {}
            }
            items.damaged.extend((self.errors.borrow().len() > known).then(|| self.loc(&item)));
        }
        mended.report(&mut self.errors.borrow_mut());
        imports
    }

    fn noted<T>(&self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.errors.borrow_mut().push(error)).ok()
    }

    fn loc(&self, pair: &Pair) -> Loc {
        let start = pair.as_span().start();
        Loc { file: self.file, span: Span::new(start, start + pair.as_str().trim_end().len()) }
    }

    fn inside(&self, braces: &Pair) -> Loc {
        let span = braces.as_span();
        Loc { file: self.file, span: Span::new(span.start() + 1, span.end() - 1) }
    }

    fn word(&self, pair: &Pair) -> Word {
        Word { text: pair.as_str().to_owned(), loc: self.loc(pair) }
    }

    fn words(&self, pair: &Pair, rules: &[Rule]) -> Vec<Word> {
        let wanted = pair.clone().into_inner().filter(|inner| rules.contains(&inner.as_rule()));
        wanted.map(|word| self.word(&word)).collect()
    }

    fn names(&self, names: &Pair) -> Vec<Word> {
        self.words(names, &[Rule::name])
    }

    /// A piece of Rust, and what must follow it.
    fn rust(&self, pair: &Pair, follower: &'static str) -> Fragment<'_> {
        Fragment { file: self.text, loc: self.loc(pair), follower }
    }

    fn code(&self, code: &Pair, follower: &'static str) -> Code {
        let parsed = self.noted(self.rust(code, follower).expression());
        parsed.unwrap_or(Code { loc: self.loc(code), marks: Vec::new() })
    }

    /// The Rust that ends an item, with its `;`.
    fn last_rust<T>(
        &self,
        item: &Pair,
        parse: impl FnOnce(Fragment) -> Result<T, Diagnostic>,
    ) -> Option<T> {
        let fragment = self.rust(&all(item, Rule::code).next()?, "`;`");
        self.noted(parse(fragment).and_then(|parsed| {
            all(item, Rule::semicolon).next().map(|_| parsed).ok_or_else(|| fragment.unended())
        }))
    }

    fn ty(&self, item: &Pair, follower: &'static str) -> Word {
        let ty = one(item, Rule::type_);
        let may_be_child = item.as_rule() == Rule::field || keyword(item) == Some(Rule::TREE);
        self.noted(self.rust(&ty, follower).ty(may_be_child));
        self.word(&ty)
    }

    fn uses(&self, item: &Pair) -> Vec<Use> {
        self.noted(self.rust(&one(item, Rule::code), "`;`").uses()).unwrap_or_default()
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
        Shape {
            name: self.word(&one(shape, Rule::name)),
            fields: all(shape, Rule::field).map(|it| self.field(&it, "`,` or `}`")).collect(),
        }
    }

    /// `name: Type`
    fn field(&self, field: &Pair, follower: &'static str) -> Field {
        Field { name: self.word(&one(field, Rule::field_name)), ty: self.ty(field, follower) }
    }

    /// `A, B is Role, Role;`
    fn takes_on(&self, item: &Pair) -> TakesOn {
        let mut lists = all(item, Rule::names).map(|names| self.names(&names));
        TakesOn {
            takers: lists.next().unwrap_or_default(),
            roles: lists.next().unwrap_or_default(),
        }
    }

    /// `syn Name(parameter: Type): Type on A, B circular start = default;`
    fn attribute(&self, item: &Pair) -> Attribute {
        let keyword = match keyword(item) {
            Some(Rule::INH) => Keyword::Inh,
            Some(Rule::THREAD) => Keyword::Thread,
            Some(Rule::COLLECT) => Keyword::Collect,
            _ => Keyword::Syn,
        };
        let parameters = all(item, Rule::parameters).flat_map(|list| all(&list, Rule::field));
        let parameters: Vec<Field> = parameters.map(|it| self.field(&it, "`,` or `)`")).collect();
        let names: Vec<Word> = parameters.iter().map(|it| it.name.clone()).collect();
        Attribute {
            keyword,
            name: self.word(&one(item, Rule::name)),
            parameters,
            ty: self.ty(item, "`on`"),
            on: self.names(&one(item, Rule::names)),
            start: all(item, Rule::start).next().map(|start| self.code(&start, "`;` or `=`")),
            default: self.last_rust(item, |rust| rust.with_parameters(&names)),
            doc: self.doc_comment(item),
        }
    }

    /// `topic name: Attribute, ...;`
    fn topic(&self, item: &Pair) -> Topic {
        Topic {
            name: self.word(&one(item, Rule::field_name)),
            attributes: self.names(&one(item, Rule::names)),
            doc: self.doc_comment(item),
        }
    }

    fn doc_comment(&self, item: &Pair) -> String {
        doc_comment(&self.text[..item.as_span().start()])
    }

    /// `A, B { node.Attribute = value; check ...; }`
    fn rules(&self, item: &Pair) -> Rules {
        Rules {
            owners: self.names(&one(item, Rule::names)),
            equations: all(item, Rule::equation).filter_map(|it| self.equation(&it)).collect(),
            locals: all(item, Rule::local).filter_map(|it| self.local(&it)).collect(),
            contributions: all(item, Rule::contribution)
                .filter_map(|it| self.contribution(&it))
                .collect(),
            checks: all(item, Rule::check).map(|check| self.check(&check)).collect(),
        }
    }

    /// `node.Attribute(parameter) = value;`
    fn equation(&self, equation: &Pair) -> Option<Equation> {
        let lists = all(equation, Rule::variables);
        let parameters: Vec<Word> = lists.flat_map(|it| self.words(&it, &[Rule::word])).collect();
        Some(Equation {
            node: self.word(&one(equation, Rule::field_name)),
            attribute: self.word(&one(equation, Rule::name)),
            value: self.last_rust(equation, |rust| rust.with_parameters(&parameters))?,
            parameters,
            loc: self.loc(equation),
        })
    }

    /// `let name: Type = value;` or `tree name: Sort = value;`
    fn local(&self, local: &Pair) -> Option<Local> {
        let is_tree = keyword(local) == Some(Rule::TREE);
        let field = self.field(local, "`=`");
        let value =
            self.last_rust(local, |rust| if is_tree { rust.tree() } else { rust.expression() })?;
        Some(Local { is_tree, field, value, doc: self.doc_comment(local), loc: self.loc(local) })
    }

    /// `receiver.Collection += item if condition;`
    fn contribution(&self, rule: &Pair) -> Option<Contribution> {
        let (receiver, collection) =
            self.noted(self.rust(&one(rule, Rule::receiver), "`+=`").receiver())?;
        let (item, condition) = self.last_rust(rule, |rust| rust.item())?;
        Some(Contribution { receiver, collection, item, condition, loc: self.loc(rule) })
    }

    /// `check condition else place "message", label place "text", help "text";`
    fn check(&self, check: &Pair) -> Check<Code> {
        let help = |help: Pair| match all(&help, Rule::advice).next() {
            Some(code) => Help::Computed(self.code(&code, "`,` or `;`")),
            None => Help::Text(self.message(&one(&help, Rule::message))),
        };
        Check {
            gravity: match keyword(check) {
                Some(Rule::WARN) => Gravity::Warn,
                Some(Rule::LINT) => Gravity::Lint,
                _ => Gravity::Check,
            },
            condition: self.code(&one(check, Rule::condition), "`else`"),
            error: self.remark(check),
            labels: all(check, Rule::label).map(|label| self.remark(&label)).collect(),
            help: all(check, Rule::help).map(help).collect(),
            loc: self.loc(check),
        }
    }

    fn remark(&self, remark: &Pair) -> Remark<Code> {
        Remark {
            place: all(remark, Rule::place).next().map(|it| self.code(&it, "a text in quotes")),
            message: self.message(&one(remark, Rule::message)),
        }
    }

    /// `"text {expression} text"`
    fn message(&self, message: &Pair) -> Message<Code> {
        let format = message.clone().into_inner().map(|part| match part.as_rule() {
            Rule::prose => part.as_str(),
            Rule::code => "{}",
            _ => "",
        });
        let holes = all(message, Rule::code).map(|hole| self.code(&hole, "`}`")).collect();
        Message { format: format.collect(), holes }
    }

    /// `language Name { key value, ...; }`
    fn language(&self, item: &Pair) -> Language {
        let setting = |setting: Pair| {
            let values = self.words(&setting, &[Rule::string, Rule::path]);
            (self.word(&one(&setting, Rule::field_name)), values)
        };
        Language {
            name: self.word(&one(item, Rule::name)),
            settings: all(item, Rule::setting).map(setting).collect(),
        }
    }

    /// `rule, rule => Build | Build;` or `rule => Build by "+" < "*";`
    fn lowering(&self, item: &Pair) -> Lowering {
        let (mut levels, mut precedence) = (Vec::new(), 1u16);
        for part in all(item, Rule::operators).flat_map(Pair::into_inner) {
            match part.as_rule() {
                Rule::less => precedence = precedence.saturating_add(1),
                Rule::level => levels.push(Level {
                    build: all(&part, Rule::build).find_map(|build| self.build(&build)),
                    precedence,
                    fixity: self.words(&part, &[Rule::FIXITY]).pop(),
                    operators: self.words(&part, &[Rule::string, Rule::word]),
                }),
                _ => {}
            }
        }
        Lowering {
            rules: self.words(&one(item, Rule::words), &[Rule::word]),
            choices: all(item, Rule::build).filter_map(|build| self.build(&build)).collect(),
            levels,
        }
    }

    /// `Production { field: value, ... } at part`
    fn build(&self, build: &Pair) -> Option<Build> {
        let shape = one(build, Rule::shape);
        // A pest rule may have a name that Rust reserves.
        let value = match all(&shape, Rule::braces).next() {
            Some(_) => self.noted(self.rust(&shape, "`;`").value())?,
            None => Value {
                code: Code { loc: self.loc(&shape), marks: Vec::new() },
                form: Form::Name(self.word(&shape)),
            },
        };
        Some(Build { value, at: self.words(build, &[Rule::word, Rule::string]).pop() })
    }
}
