//! A language: a grammar together with its concrete syntax, and what is made of its programs.

pub struct Language {
    pub name: String,
}
