//! The rules of a pest grammar, in a form that can be matched against one token's characters.

use std::cell::Cell;
use std::rc::Rc;

use pest_meta::ast::{Expr, RuleType};

use super::{Rules, repetition};
use crate::limits;
use crate::syntax::look_alikes;

/// Work on the grammar itself counts as so many bytes of text.
const OVERHEAD: usize = 2_000;
/// A rule is entered with at least this much stack, and more is added in such steps.
const STACK: (usize, usize) = (128 << 10, 1 << 20);

#[derive(Clone)]
pub enum Pattern {
    Text {
        text: String,
        any_case: bool,
    },
    /// One character that passes the test.
    Class(Rc<dyn Fn(char) -> bool>),
    Rule(usize),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat {
        inner: Box<Pattern>,
        min: u32,
        max: u32,
    },
    Peek {
        inner: Box<Pattern>,
        wanted: bool,
    },
}

impl Pattern {
    pub fn new(expr: &Expr, rules: &Rules) -> Pattern {
        let new = |expr: &Expr| Pattern::new(expr, rules);
        let first = |text: &String| text.chars().next().unwrap_or_default();
        match expr {
            Expr::Str(text) => Pattern::text(text),
            Expr::Insens(text) => Pattern::Text { text: text.clone(), any_case: true },
            Expr::Range(from, to) => {
                let range = first(from)..=first(to);
                Pattern::class(move |c| range.contains(&c))
            }
            Expr::Ident(name) => {
                let own = rules.iter().position(|rule| rule.name == *name);
                own.map_or_else(|| built_in(name), Pattern::Rule)
            }
            // pest nests these to the left.
            Expr::Seq(a, b) => Pattern::Sequence(match new(a) {
                Pattern::Sequence(before) => [before, vec![new(b)]].concat(),
                only => vec![only, new(b)],
            }),
            Expr::Choice(a, b) => Pattern::Choice(match new(a) {
                Pattern::Choice(before) => [before, vec![new(b)]].concat(),
                only => vec![only, new(b)],
            }),
            Expr::PosPred(expr) => Pattern::Peek { inner: new(expr).into(), wanted: true },
            Expr::NegPred(expr) => Pattern::Peek { inner: new(expr).into(), wanted: false },
            _ => match repetition(expr) {
                Some((expr, min, max)) => Pattern::Repeat { inner: new(expr).into(), min, max },
                None => Pattern::NOTHING,
            },
        }
    }

    /// Never matches.
    pub const NOTHING: Pattern = Pattern::Choice(Vec::new());

    fn text(text: &str) -> Pattern {
        Pattern::Text { text: text.to_owned(), any_case: false }
    }

    fn class(test: impl Fn(char) -> bool + 'static) -> Pattern {
        Pattern::Class(Rc::new(test))
    }
}

fn built_in(name: &str) -> Pattern {
    let test: fn(char) -> bool = match name {
        "NEWLINE" => return Pattern::Choice(["\n", "\r\n", "\r"].map(Pattern::text).into()),
        "SOI" => return Pattern::Sequence(Vec::new()),
        "EOI" => return Pattern::Peek { inner: built_in("ANY").into(), wanted: false },
        "ANY" => |_| true,
        "ASCII" => |c| c.is_ascii(),
        "ASCII_ALPHA" => |c| c.is_ascii_alphabetic(),
        "ASCII_ALPHA_LOWER" => |c| c.is_ascii_lowercase(),
        "ASCII_ALPHA_UPPER" => |c| c.is_ascii_uppercase(),
        "ASCII_ALPHANUMERIC" => |c| c.is_ascii_alphanumeric(),
        "ASCII_BIN_DIGIT" => |c| c.is_digit(2),
        "ASCII_DIGIT" => |c| c.is_ascii_digit(),
        "ASCII_HEX_DIGIT" => |c| c.is_ascii_hexdigit(),
        "ASCII_NONZERO_DIGIT" => |c| matches!(c, '1'..='9'),
        "ASCII_OCT_DIGIT" => |c| c.is_digit(8),
        _ => return pest::unicode::by_name(name).map_or(Pattern::NOTHING, Pattern::class),
    };
    Pattern::class(test)
}

/// The pattern of every rule of a grammar.
pub struct Patterns<'a> {
    pub rules: &'a Rules,
    /// By the rule's number.
    pub(super) bodies: Vec<Pattern>,
    /// White space or a comment.
    pub gap: Pattern,
    /// The steps left, so that no grammar can make matching take for ever.
    fuel: Cell<usize>,
    too_deep: Cell<bool>,
}

/// How a pattern is being matched.
#[derive(Clone, Copy)]
struct Mode {
    /// Whether look-alikes match too.
    lenient: bool,
    /// Whether gaps may stand between the parts, as in a `!` rule.
    spaced: bool,
    depth: usize,
}

impl<'a> Patterns<'a> {
    /// For use on a text of so many bytes.
    pub fn new(rules: &'a Rules, bytes: usize) -> Patterns<'a> {
        let bodies = rules.iter().map(|rule| Pattern::new(&rule.expr, rules)).collect();
        let is_gap = |&it: &usize| ["WHITESPACE", "COMMENT"].contains(&rules[it].name.as_str());
        let gap = Pattern::Choice((0..rules.len()).filter(is_gap).map(Pattern::Rule).collect());
        let fuel = Cell::new(limits::LEXING_WORK.saturating_mul(bytes + OVERHEAD));
        Patterns { rules, bodies, gap, fuel, too_deep: Cell::new(false) }
    }

    pub fn named(&self, rule: &str) -> Option<Pattern> {
        self.rules.iter().position(|it| it.name == rule).map(Pattern::Rule)
    }

    /// Whether a match was given up for nesting too deeply.
    pub fn is_too_deep(&self) -> bool {
        self.too_deep.get()
    }

    /// Whether matching was given up for taking too long.
    pub fn is_spent(&self) -> bool {
        self.fuel.get() == 0
    }

    /// The length of the match at the start of `text`. If `lenient`, look-alikes match too.
    pub fn length(&self, pattern: &Pattern, text: &str, lenient: bool) -> Option<usize> {
        let rest = self.rest(pattern, text, Mode { lenient, spaced: false, depth: 0 })?;
        Some(text.len() - rest.len())
    }

    pub fn matches(&self, pattern: &Pattern, text: &str) -> bool {
        self.length(pattern, text, false) == Some(text.len())
    }

    pub fn gap_length(&self, text: &str, lenient: bool) -> Option<usize> {
        self.length(&self.gap, text, lenient).filter(|&length| length > 0)
    }

    fn rest<'t>(&self, pattern: &Pattern, text: &'t str, mode: Mode) -> Option<&'t str> {
        self.fuel.set(self.fuel.get().checked_sub(1)?);
        let mut chars = text.chars();
        let mut next =
            || chars.next().map(|c| if mode.lenient { look_alikes::plain(c) } else { c });
        match pattern {
            Pattern::Text { text: wanted, any_case } => {
                let same = |a: char, b: char| a == b || *any_case && a.eq_ignore_ascii_case(&b);
                wanted.chars().all(|a| next().is_some_and(|b| same(a, b))).then_some(chars.as_str())
            }
            Pattern::Class(test) => test(next()?).then_some(chars.as_str()),
            Pattern::Rule(rule) => self.enter(*rule, text, mode),
            Pattern::Sequence(parts) => {
                parts.iter().enumerate().try_fold(text, |rest, (index, part)| {
                    self.rest(part, self.after_gaps(rest, index > 0, mode), mode)
                })
            }
            Pattern::Choice(parts) => parts.iter().find_map(|part| self.rest(part, text, mode)),
            Pattern::Peek { inner, wanted } => {
                (self.rest(inner, text, mode).is_some() == *wanted).then_some(text)
            }
            Pattern::Repeat { inner, min, max } => {
                let (mut rest, mut count) = (text, 0);
                while count < *max
                    && let Some(after) =
                        self.rest(inner, self.after_gaps(rest, count > 0, mode), mode)
                {
                    (rest, count) = (after, count + 1);
                }
                (count >= *min).then_some(rest)
            }
        }
    }

    fn enter<'t>(&self, rule: usize, text: &'t str, mode: Mode) -> Option<&'t str> {
        if mode.depth > limits::NESTING {
            self.too_deep.set(true);
            self.fuel.set(0);
        }
        let spaced = match self.rules[rule].ty {
            RuleType::NonAtomic => true,
            RuleType::Atomic | RuleType::CompoundAtomic => false,
            RuleType::Normal | RuleType::Silent => mode.spaced,
        };
        let mode = Mode { spaced, depth: mode.depth + 1, ..mode };
        stacker::maybe_grow(STACK.0, STACK.1, || self.rest(&self.bodies[rule], text, mode))
    }

    fn after_gaps<'t>(&self, mut text: &'t str, is_between: bool, mode: Mode) -> &'t str {
        while is_between
            && mode.spaced
            && let Some(rest) = self.rest(&self.gap, text, Mode { spaced: false, ..mode })
        {
            text = rest;
        }
        text
    }
}
