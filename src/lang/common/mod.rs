//! What the languages share: the data types of `attrs/common/`, and how they present themselves.

mod code;
mod listing;
mod unit;

pub(crate) use code::code;
pub use code::{Code, IntoParts, Placed};
pub use listing::{Compiled, Listing, Notation};
pub use unit::{Front, Unit};

pub use crate::names::{Env, Interner, Scope, Symbol, Table};

/// Shows values by their `Display`.
macro_rules! show_as_displayed {
    ($($ty:ty),*) => {$(
        impl crate::Show for $ty {
            fn show(&self, _: &crate::Nodes) -> String {
                self.to_string()
            }
        }
    )*};
}
pub(crate) use show_as_displayed;

/// The value of a run of digits, unless it is too large. A made-up number has no digits.
pub fn integer(digits: &str) -> Option<i64> {
    if digits.is_empty() { Some(0) } else { digits.parse().ok() }
}
