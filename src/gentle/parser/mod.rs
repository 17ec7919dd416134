//! Parses the input with LALR(1) tables, and has the machine elaborate each rule that is reduced.

mod grammar;
mod lalr;
mod table;

pub use grammar::{END, Grammar};
pub use table::Table;

use grammar::Symbol;
use table::Action;

use super::run::{Halt, Machine, Word, coordinate, position};
use super::scanner::{Scanner, Token};
use crate::limits;
use crate::source::{Diagnostic, Severity, words};

pub fn parse(
    (grammar, table): (&Grammar, &Table),
    scanner: &mut Scanner,
    machine: &mut Machine,
) -> Result<(), Halt> {
    let mut stack = Stack::new(grammar, table);
    // For each symbol on the stack, its coordinate and its outputs.
    let mut values: Vec<Word> = Vec::new();
    let mut lookahead: Option<Token> = None;
    loop {
        let action = match stack.certain() {
            Some(production) => Action::Reduce(production),
            None => {
                let token = lookahead.map_or_else(|| scanner.next(machine), Ok)?;
                lookahead = Some(token);
                let action = stack.action(token.terminal);
                action.ok_or_else(|| syntax_error(&mut stack, token, scanner))?
            }
        };
        match action {
            Action::Shift(state) => {
                let Token { position, value, .. } = lookahead.take().expect("it has been read");
                values.extend([coordinate(position)].into_iter().chain(value));
                stack.shift(state);
            }
            Action::Reduce(number) => {
                let production = &grammar.productions[number];
                let start = values.len() - production.values;
                let phrase =
                    production.anchor.map_or(coordinate(scanner.last()), |at| values[start + at]);
                let reduced =
                    machine.reduce((production.left, production.rule), phrase, &values[start..]);
                let outputs = reduced.map_err(|halt| in_phrase(halt, scanner, phrase))?;
                values.splice(start.., [phrase].iter().chain(outputs).copied());
                match stack.reduce(number) {
                    Reduced::Phrase => {}
                    Reduced::Root => break,
                    Reduced::InCircles => return Err(in_circles(grammar, number)),
                }
            }
        }
    }
    match lookahead.map_or_else(|| scanner.next(machine), Ok)? {
        Token { terminal: END, .. } => Ok(()),
        token => Err(syntax_error(&mut stack, token, scanner)),
    }
}

/// Says where in the input a run-time error has come about.
fn in_phrase(halt: Halt, scanner: &Scanner, phrase: Word) -> Halt {
    let place = format!("{}:{}", scanner.source().name(), position(phrase));
    match halt {
        Halt::Fault(fault) => Halt::Fault(fault.note(format!("the phrase is at {place}"))),
        other => other,
    }
}

fn syntax_error(stack: &mut Stack, token: Token, scanner: &Scanner) -> Halt {
    let grammar = stack.grammar;
    // The end of the input comes last.
    let terminals = (END + 1..grammar.terminals.len()).chain([END]);
    let expected: Vec<_> = terminals.filter(|&terminal| stack.takes(terminal)).collect();
    let found = match token.terminal {
        END => grammar.name(Symbol::Terminal(END)),
        _ => words::quote(scanner.source().slice(token.span)),
    };
    let message = match expected.is_empty() {
        true => format!("syntax error at {found}: the grammar's conflicts leave no way to go on"),
        false => {
            format!("syntax error: expected {}, found {found}", grammar.names(&expected, "or"))
        }
    };
    Halt::Input(Diagnostic::error(token.span, message))
}

fn in_circles(grammar: &Grammar, production: usize) -> Halt {
    let limit = limits::GENTLE_IDLE_REDUCTIONS;
    let message =
        format!("the parser goes in circles: the limit is {limit} reductions in one place");
    let fault = Diagnostic::new(Severity::Fault, grammar.rule(production).span, message);
    Halt::Fault(fault.help("a conflict is settled in favour of a rule that reads nothing"))
}

/// The parser's states. It can undo the reductions since the last shift, because default reductions
/// forget terminals that would have been right.
struct Stack<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    states: Vec<usize>,
    /// How many states have stayed since the last shift, and the others, from the top down.
    kept: usize,
    popped: Vec<usize>,
    /// The reductions since a token or an older state was last used up.
    idle: usize,
}

enum Reduced {
    Phrase,
    Root,
    InCircles,
}

impl<'a> Stack<'a> {
    fn new(grammar: &'a Grammar, table: &'a Table) -> Stack<'a> {
        Stack { grammar, table, states: vec![0], kept: 1, popped: Vec::new(), idle: 0 }
    }

    fn row(&self) -> &'a table::Row {
        &self.table.rows[self.states[self.states.len() - 1]]
    }

    fn certain(&self) -> Option<usize> {
        self.row().certain()
    }

    fn action(&self, terminal: usize) -> Option<Action> {
        self.row().action(Symbol::Terminal(terminal))
    }

    fn shift(&mut self, state: usize) {
        self.states.push(state);
        self.popped.clear();
        (self.kept, self.idle) = (self.states.len(), 0);
    }

    fn reduce(&mut self, production: usize) -> Reduced {
        let production = &self.grammar.productions[production];
        let height = self.states.len() - production.right.len();
        self.idle += 1;
        if height < self.kept {
            self.popped.extend(self.states[height..self.kept].iter().rev());
            (self.kept, self.idle) = (height, 0);
        }
        self.states.truncate(height);
        match self.row().actions.get(&Symbol::Nonterminal(production.left)) {
            _ if self.idle > limits::GENTLE_IDLE_REDUCTIONS => Reduced::InCircles,
            Some(&Action::Shift(next)) => {
                self.states.push(next);
                Reduced::Phrase
            }
            _ => Reduced::Root,
        }
    }

    /// Whether the terminal could have followed the last one.
    fn takes(&mut self, terminal: usize) -> bool {
        self.states.truncate(self.kept);
        self.states.extend(self.popped.drain(..).rev());
        (self.kept, self.idle) = (self.states.len(), 0);
        loop {
            match self.action(terminal) {
                Some(Action::Reduce(production)) => match self.reduce(production) {
                    Reduced::Phrase => {}
                    Reduced::Root => return terminal == END,
                    Reduced::InCircles => return false,
                },
                action => return action.is_some(),
            }
        }
    }
}
