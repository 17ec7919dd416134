//! What the generator writes for `src/syntax`: a language's `messages`, and its gaps.

mod gaps;
mod messages;
mod syntax_error;
#[cfg(test)]
mod tests;

pub use gaps::{comments, gaps};
pub use messages::read;

#[derive(pest_derive::Parser)]
#[grammar = "src/spec/recovery/messages.pest"]
struct MessagesParser;
