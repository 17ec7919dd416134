//! The code predicates of the manual's MiniLAX study: they collect ICode, and `Emit` lists it.

use super::store::Word;
use crate::machine::{Address, Cell, Instr, Program, TypeCode, listing};

#[derive(Default)]
pub struct Listing {
    /// A jump has the index of its label for a target.
    code: Vec<Instr>,
    labels: Vec<Option<Address>>,
}

impl Listing {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.code[..]) + size_of_val(&self.labels[..])
    }

    pub fn new_label(&mut self) -> Word {
        self.labels.push(None);
        self.labels.len() as Word
    }

    pub fn place(&mut self, label: Word) -> Result<(), String> {
        let (index, here) = (self.index(label)?, self.code.len() as Address);
        match self.labels[index as usize].replace(here) {
            Some(_) => Err(format!("the label <<{label}>> is placed twice")),
            None => Ok(()),
        }
    }

    fn index(&self, label: Word) -> Result<Address, String> {
        let is_label = (1..=self.labels.len() as Word).contains(&label);
        let index = is_label.then(|| label as Address - 1);
        index.ok_or_else(|| format!("<<{label}>> is no label: labels come from `NewLabel`"))
    }

    /// `text` is that of the first operand, if it has one.
    pub fn add(&mut self, name: &str, [a, b]: [Word; 2], text: Option<&str>) -> Result<(), String> {
        let count = || u32::try_from(a).map_err(|_| format!("{name} cannot take {a} for a count"));
        let ty = || match a {
            1 => Ok(TypeCode::Integer),
            2 => Ok(TypeCode::Real),
            3 => Ok(TypeCode::Boolean),
            _ => {
                Err(format!("{name} needs the type 1 (integer), 2 (real) or 3 (Boolean), not {a}"))
            }
        };
        let real = || text?.parse().ok().filter(|real: &f64| real.is_finite());
        self.code.push(match name {
            "LDA" => Instr::Lda { level: count()?, offset: b },
            "LDC" => Instr::Ldc(match ty()? {
                TypeCode::Integer => Cell::Int(b),
                TypeCode::Real => Cell::Real(b as f64),
                TypeCode::Boolean => Cell::Bool(b != 0),
            }),
            "LDF" => Instr::Ldc(Cell::Real(real().ok_or("LDF needs the text of a finite real")?)),
            "LDI" => Instr::Ldi,
            "STI" => Instr::Sti,
            "JMP" => Instr::Jmp(self.index(a)?),
            "FJP" => Instr::Fjp(self.index(a)?),
            "ADD" => Instr::Add(ty()?),
            "SUB" => Instr::Sub,
            "MUL" => Instr::Mul(ty()?),
            "INV" => Instr::Inv,
            "LES" => Instr::Les(ty()?),
            "IXA" => Instr::Ixa(a),
            "FLT" => Instr::Flt,
            "WRI" => Instr::Wri(ty()?),
            "REA" => Instr::Rea(ty()?),
            "MST" => Instr::Mst(count()?),
            "JSR" => Instr::Jsr { parameters: count()?, target: self.index(b)? },
            "ENT" => Instr::Ent(count()?),
            "RET" => Instr::Ret,
            "CHK" => Instr::Chk(a, b),
            _ => return Err(format!("ICode has no instruction {name}")),
        });
        Ok(())
    }

    /// The listing, with addresses for the labels.
    pub fn text(&self) -> Result<Vec<u8>, String> {
        let mut code = self.code.clone();
        for (address, instr) in code.iter_mut().enumerate() {
            if let Some(target) = instr.target_mut() {
                *target = self.labels[*target as usize].ok_or_else(|| {
                    format!("the instruction at {address} has a label that no `LAB` has placed")
                })?;
            }
        }
        let mut text = Vec::new();
        listing::write(&Program { code, start: 0, texts: Default::default() }, &mut text)
            .map_err(|error| error.to_string())?;
        Ok(text)
    }
}
