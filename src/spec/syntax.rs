//! What the `.ag` files say, before any name is looked up.

use crate::source::Span;

/// A place in one of the grammar's files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Loc {
    pub file: usize,
    pub span: Span,
}

impl Loc {
    pub fn covers(self, other: Loc) -> bool {
        self.file == other.file && self.span.covers(other.span)
    }
}

/// A word, or a Rust type, with its place.
#[derive(Clone, Debug)]
pub struct Word {
    pub text: String,
    pub loc: Loc,
}

impl Word {
    /// Whether both are the same Rust type, however they are spaced.
    pub fn is_type(&self, other: &str) -> bool {
        let solid = |c: &char| !c.is_whitespace();
        self.text.chars().filter(solid).eq(other.chars().filter(solid))
    }
}

/// The items of all files together: which file an item stands in makes no difference.
#[derive(Default)]
pub struct Items {
    pub sorts: Vec<Sort>,
    pub roles: Vec<Shape>,
    pub takes_on: Vec<TakesOn>,
    pub attributes: Vec<Attribute>,
    pub rules: Vec<Rules>,
    pub topics: Vec<Topic>,
    pub uses: Vec<Use>,
    pub languages: Vec<Language>,
    pub lowerings: Vec<Lowering>,
    /// The text between the braces of each `messages { ... }`.
    pub messages: Vec<Loc>,
    /// The items that have a syntax error. They are missing above, or lack a part.
    pub damaged: Vec<Loc>,
    /// Whether a whole file could not be read.
    pub lacks_a_file: bool,
}

impl Items {
    /// The productions and the roles.
    pub fn shapes(&self) -> impl Iterator<Item = &Shape> {
        self.sorts.iter().flat_map(|sort| &sort.productions).chain(&self.roles)
    }

    /// Where each sort, production and role is declared.
    pub fn class_names(&self) -> impl Iterator<Item = &Word> {
        self.sorts.iter().map(|sort| &sort.name).chain(self.shapes().map(|shape| &shape.name))
    }
}

/// One name, or one `*`, of a Rust `use`.
#[derive(Clone)]
pub struct Use {
    pub path: String,
    /// The name that it brings into scope.
    pub name: Option<String>,
    pub loc: Loc,
}

/// `topic names: Env, Decls;`
pub struct Topic {
    pub name: Word,
    pub attributes: Vec<Word>,
    pub doc: String,
}

pub struct Sort {
    pub name: Word,
    pub productions: Vec<Shape>,
}

/// A production or a role: a name with fields.
pub struct Shape {
    pub name: Word,
    pub fields: Vec<Field>,
}

pub struct Field {
    pub name: Word,
    pub ty: Word,
}

/// `A, B is Role;`
pub struct TakesOn {
    pub takers: Vec<Word>,
    pub roles: Vec<Word>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Syn,
    Inh,
    Thread,
    Collect,
}

pub struct Attribute {
    pub keyword: Keyword,
    pub name: Word,
    pub parameters: Vec<Field>,
    pub ty: Word,
    pub on: Vec<Word>,
    /// What follows `circular`.
    pub start: Option<Code>,
    pub default: Option<Code>,
    /// The `///` comment above the declaration.
    pub doc: String,
}

/// `A, B { ... }`
pub struct Rules {
    pub owners: Vec<Word>,
    pub equations: Vec<Equation>,
    pub locals: Vec<Local>,
    pub contributions: Vec<Contribution>,
    pub checks: Vec<Check<Code>>,
}

pub struct Equation {
    pub node: Word,
    pub attribute: Word,
    pub parameters: Vec<Word>,
    pub value: Code,
    pub loc: Loc,
}

/// `let name: Type = value;` or `tree name: Sort = value;`
pub struct Local {
    pub is_tree: bool,
    pub field: Field,
    pub value: Code,
    pub doc: String,
    pub loc: Loc,
}

/// `receiver.Collection += item if condition;`
pub struct Contribution {
    pub receiver: Code,
    pub collection: Word,
    pub item: Code,
    pub condition: Option<Code>,
    pub loc: Loc,
}

/// The word that a context condition begins with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gravity {
    Check,
    Warn,
    Lint,
}

/// A context condition. `C` is [`Code`] as read, and an expression once its names are resolved.
#[derive(Clone)]
pub struct Check<C> {
    pub gravity: Gravity,
    pub condition: C,
    pub error: Remark<C>,
    pub labels: Vec<Remark<C>>,
    pub help: Vec<Help<C>>,
    pub loc: Loc,
}

/// A message, and where it points if not at the usual place.
#[derive(Clone)]
pub struct Remark<C> {
    pub place: Option<C>,
    pub message: Message<C>,
}

/// A format string with one `{}` for each hole.
#[derive(Clone)]
pub struct Message<C> {
    pub format: String,
    pub holes: Vec<C>,
}

#[derive(Clone)]
pub enum Help<C> {
    Text(Message<C>),
    Computed(C),
}

impl<C> Check<C> {
    /// The same check with `convert` applied to every piece of Rust in it.
    pub fn map<D>(&self, mut convert: impl FnMut(&C) -> D) -> Check<D> {
        let convert = &mut convert;
        Check {
            gravity: self.gravity,
            condition: convert(&self.condition),
            error: self.error.map(convert),
            labels: self.labels.iter().map(|label| label.map(convert)).collect(),
            help: self.help.iter().map(|help| help.map(convert)).collect(),
            loc: self.loc,
        }
    }
}

impl<C> Remark<C> {
    fn map<D>(&self, convert: &mut impl FnMut(&C) -> D) -> Remark<D> {
        Remark { place: self.place.as_ref().map(&mut *convert), message: self.message.map(convert) }
    }
}

impl<C> Message<C> {
    fn map<D>(&self, convert: &mut impl FnMut(&C) -> D) -> Message<D> {
        Message { format: self.format.clone(), holes: self.holes.iter().map(convert).collect() }
    }
}

impl<C> Help<C> {
    fn map<D>(&self, convert: &mut impl FnMut(&C) -> D) -> Help<D> {
        match self {
            Help::Text(message) => Help::Text(message.map(convert)),
            Help::Computed(code) => Help::Computed(convert(code)),
        }
    }
}

/// A Rust expression, as text with the parts that matter to the generator marked.
pub struct Code {
    pub loc: Loc,
    /// In the order of the text.
    pub marks: Vec<Mark>,
}

pub enum Mark {
    /// A variable that the expression does not bind itself.
    Free(Word),
    Access(Access),
    Remote(Remote),
    /// `name` for `name: name`, in a struct
    Shorthand(Word),
    Literal(Literal),
    /// Where the value of a `tree` may come from.
    Outcomes(Vec<Outcome>),
}

/// `Name { field: value, ... }`, which is a new node if it names a production
pub struct Literal {
    pub name: Word,
    pub fields: Vec<(Word, Vec<Outcome>)>,
    pub closing_brace: Span,
}

/// An expression that may give the value of a larger one: a branch, an arm or a block's end.
pub struct Outcome {
    pub span: Span,
    /// Its text, if it is one word.
    pub name: Option<String>,
    /// Those of its items, if it is in square brackets.
    pub items: Option<Vec<Outcome>>,
}

/// `receiver.name`, or `receiver.name(...)`
pub struct Access {
    pub receiver: Option<Receiver>,
    pub name: Word,
    pub call: Option<Call>,
}

pub struct Call {
    /// The arguments with their brackets.
    pub span: Span,
    pub arguments: usize,
    /// Those that are just a variable.
    pub variables: Vec<Span>,
    /// Whether they are the equation's own parameters, unchanged and in order.
    pub forwards: bool,
}

/// What stands before a dot, if it is a free variable or a field of `this`: `it`, `(it)`, `this.it`.
#[derive(Clone)]
pub struct Receiver {
    pub name: Word,
    /// With its brackets and its `this.`.
    pub span: Span,
    /// Whether a macro around it may have bound the name.
    pub in_macro: bool,
}

/// `including(Class.Attribute)` or `child.constituents(Class.Attribute shield A, B)`
pub struct Remote {
    pub upward: bool,
    pub child: Option<Word>,
    pub class: Word,
    pub attribute: Word,
    pub shields: Vec<Word>,
    pub loc: Loc,
}

impl Code {
    pub fn free_variables(&self) -> impl Iterator<Item = &Word> {
        self.marks
            .iter()
            .filter_map(|mark| if let Mark::Free(word) = mark { Some(word) } else { None })
    }
}

/// `language Name { key value, value; ... }`
pub struct Language {
    pub name: Word,
    pub settings: Vec<(Word, Vec<Word>)>,
}

/// `rule, rule => ...;`
pub struct Lowering {
    pub rules: Vec<Word>,
    /// `A | B`. Empty if the rules are made of operators.
    pub choices: Vec<Build>,
    pub levels: Vec<Level>,
}

/// `Production { field: value } at part`, or the name of a part
pub struct Build {
    pub value: Value,
    pub at: Option<Word>,
}

/// `Build by prefix "-" "+"`. Without a build, it has that of the level before.
pub struct Level {
    pub build: Option<Build>,
    /// Higher binds tighter.
    pub precedence: u16,
    pub fixity: Option<Word>,
    pub operators: Vec<Word>,
}

/// What a field is given. Only the field's type tells whether `form` is meant, or plain Rust.
pub struct Value {
    pub code: Code,
    pub form: Form,
}

pub enum Form {
    Name(Word),
    Fields(Word, Vec<(Word, Value)>),
    List(Vec<Value>),
    Text,
    Other,
}
