//! What goes beyond Knuth: attributes that are circular, have parameters, collect, or are trees.
//!
//! The generator sends an attribute here only if it needs to. All others keep their columns and
//! the plain scheduler, and a grammar that uses none of this never runs it.

pub mod arguments;
pub mod collection;
mod fixpoint;
pub mod memo;
pub mod term;
