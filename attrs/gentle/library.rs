//! The library's predicates, as a specification must declare them.

use minilax_ag::names::Symbol;
use minilax_ag::{Nodes, Show};

use super::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Library {
    Error,
    ErrorI,
    StringToId,
    IdToString,
    DefMeaning,
    UndefMeaning,
    HasMeaning,
    AppendToString,
    GetStringRef,
    OpenOutput,
    CloseOutput,
    Put,
    PutI,
    Nl,
    NewLabel,
    Lab,
    Emit,
    /// The ICode instruction of the predicate's name.
    Instruction,
}

/// A predicate with its parameters. `IDENT`, `LABEL` and `FLOAT` stand for any abstract type, and
/// `MEANING` for any type at all.
#[derive(Clone, Copy)]
pub struct Offer {
    name: &'static str,
    inputs: &'static [&'static str],
    outputs: &'static [&'static str],
    pub library: Library,
}

type Names = &'static [&'static str];

const fn offer(name: &'static str, inputs: Names, outputs: Names, library: Library) -> Offer {
    Offer { name, inputs, outputs, library }
}

const fn instruction(name: &'static str, operands: Names) -> Offer {
    offer(name, operands, &[], Library::Instruction)
}

const OFFERS: &[Offer] = &[
    offer("Error", &["STRING", "POS"], &[], Library::Error),
    offer("ErrorI", &["STRING", "IDENT", "STRING", "POS"], &[], Library::ErrorI),
    offer("string_to_id", &["STRING"], &["IDENT"], Library::StringToId),
    offer("id_to_string", &["IDENT"], &["STRING"], Library::IdToString),
    offer("DefMeaning", &["IDENT", "MEANING"], &[], Library::DefMeaning),
    offer("UndefMeaning", &["IDENT"], &[], Library::UndefMeaning),
    offer("HasMeaning", &["IDENT"], &["MEANING"], Library::HasMeaning),
    offer("AppendToString", &["INT"], &[], Library::AppendToString),
    offer("GetStringRef", &[], &["STRING"], Library::GetStringRef),
    offer("OpenOutput", &["STRING"], &[], Library::OpenOutput),
    offer("CloseOutput", &[], &[], Library::CloseOutput),
    offer("Put", &["STRING"], &[], Library::Put),
    offer("PutI", &["INT"], &[], Library::PutI),
    offer("Nl", &[], &[], Library::Nl),
    offer("NewLabel", &[], &["LABEL"], Library::NewLabel),
    offer("LAB", &["LABEL"], &[], Library::Lab),
    offer("Emit", &[], &[], Library::Emit),
    instruction("LDA", &["INT", "INT"]),
    instruction("LDC", &["INT", "INT"]),
    instruction("LDF", &["FLOAT"]),
    instruction("LDI", &[]),
    instruction("STI", &[]),
    instruction("JMP", &["LABEL"]),
    instruction("FJP", &["LABEL"]),
    instruction("ADD", &["INT"]),
    instruction("SUB", &[]),
    instruction("MUL", &["INT"]),
    instruction("INV", &[]),
    instruction("LES", &["INT"]),
    instruction("IXA", &["INT"]),
    instruction("FLT", &[]),
    instruction("WRI", &["INT"]),
    instruction("REA", &["INT"]),
    instruction("MST", &["INT"]),
    instruction("JSR", &["INT", "LABEL"]),
    instruction("ENT", &["INT"]),
    instruction("RET", &[]),
    instruction("CHK", &["INT", "INT"]),
];

impl Offer {
    pub fn named(name: &Symbol) -> Option<Offer> {
        OFFERS.iter().copied().find(|offer| offer.name == name.text())
    }

    pub fn suggest(name: &Symbol) -> Option<String> {
        suggest(name, OFFERS.iter().map(|offer| offer.name))
    }

    /// The names of them all.
    pub fn list() -> String {
        let lines = OFFERS.chunks(8).map(|line| line.iter().map(|offer| offer.name));
        lines.map(|names| names.collect::<Vec<_>>().join(", ")).collect::<Vec<_>>().join(",\n")
    }

    fn category(self) -> Category {
        if self.library == Library::HasMeaning { Category::Condition } else { Category::Action }
    }

    pub fn fits(self, category: Category, inputs: &[Type], outputs: &[Type]) -> bool {
        let all_fit = |wanted: Names, types: &[Type]| {
            wanted.len() == types.len() && wanted.iter().zip(types).all(|(it, ty)| takes(it, ty))
        };
        category == self.category()
            && all_fit(self.inputs, inputs)
            && all_fit(self.outputs, outputs)
    }

    /// The type that a declaration puts for `MEANING`.
    pub fn meaning(self, inputs: &[Type], outputs: &[Type]) -> Option<Type> {
        let mut all = self.inputs.iter().zip(inputs).chain(self.outputs.iter().zip(outputs));
        all.find(|(wanted, _)| **wanted == "MEANING").map(|(_, ty)| ty.clone())
    }
}

fn takes(wanted: &str, ty: &Type) -> bool {
    matches!(
        (wanted, ty),
        ("INT", Type::Int)
            | ("STRING" | "FLOAT", Type::String)
            | ("POS", Type::Pos)
            | ("IDENT" | "LABEL" | "FLOAT", Type::Abstract(..))
            | ("MEANING", _)
            | (_, Type::Unknown)
    )
}

/// `'action' Put(STRING)`
impl Show for Offer {
    fn show(&self, nodes: &Nodes) -> String {
        let (inputs, outputs) = (self.inputs.join(", "), self.outputs.join(", "));
        let parameters = match (inputs.is_empty(), outputs.is_empty()) {
            (true, true) => String::new(),
            (false, true) => format!("({inputs})"),
            (true, false) => format!("(-> {outputs})"),
            (false, false) => format!("({inputs} -> {outputs})"),
        };
        format!("'{}' {}{parameters}", self.category().show(nodes), self.name)
    }
}
