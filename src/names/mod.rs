//! Names and their definitions: the data types behind `import names;`.
//!
//! All of these are cheap to clone, as the value of an attribute should be.
//!
//! ```
//! use minilax_ag::Seq;
//! use minilax_ag::names::{Env, Scope, Symbol};
//!
//! let x = Symbol::new("x");
//! let outer = Env::default().enter(Scope::new(Seq::one((x.clone(), "global"))));
//! let inner = outer.clone().enter(Scope::new(Seq::one((x.clone(), "local"))));
//! assert_eq!(inner.find(&x), Some("local"));
//! assert_eq!(outer.find(&x), Some("global"));
//! assert_eq!(inner.find(&Symbol::new("y")), None);
//! ```

mod scope;
mod symbol;
mod table;

pub use scope::{Env, Scope};
pub use symbol::{Interner, Symbol};
pub use table::Table;
