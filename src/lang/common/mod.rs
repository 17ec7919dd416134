//! What the languages share: how they present themselves to the commands.

mod compiled;
mod unit;

pub use compiled::Compiled;
pub use unit::{Front, Unit};

pub use crate::code::listing::Listing;

/// The value of a run of digits, unless it is too large. A made-up number has no digits.
pub fn integer(digits: &str) -> Option<i64> {
    if digits.is_empty() { Some(0) } else { digits.parse().ok() }
}
