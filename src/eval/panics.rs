//! Catches a panic in an author's Rust, so that it can be reported in the author's terms.
//!
//! Rust prints a panic before it unwinds, with a place in generated code. So a hook keeps quiet
//! while this thread is inside [`catch`], and leaves every other panic to the hook before it.

use std::any::Any;
use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    /// For each `catch` that is running, the `FILE:LINE` of the last panic inside it.
    static CATCHING: RefCell<Vec<Option<String>>> = const { RefCell::new(Vec::new()) };
}

/// A panic that was caught before it was printed.
pub struct Panic {
    pub(super) payload: Box<dyn Any + Send>,
    /// `FILE:LINE` in the Rust source.
    pub place: Option<String>,
}

/// Runs `work`. If it panics, nothing is printed.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, Panic> {
    static HOOK: Once = Once::new();
    // A panic that aborts cannot be reported later. During one, the hook cannot be changed.
    if cfg!(panic = "unwind") && !std::thread::panicking() {
        HOOK.call_once(install_hook);
    }
    CATCHING.with_borrow_mut(|catching| catching.push(None));
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    let place = CATCHING.with_borrow_mut(Vec::pop).flatten();
    result.map_err(|payload| Panic { payload, place })
}

fn install_hook() {
    let earlier = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if !hand_to_catch(info.location().map(|at| format!("{}:{}", at.file(), at.line()))) {
            earlier(info);
        }
    }));
}

/// Tells the innermost `catch` where the panic is, and says whether there is one.
fn hand_to_catch(place: Option<String>) -> bool {
    let hand = |catching: &RefCell<Vec<_>>| catching.borrow_mut().last_mut().map(|it| *it = place);
    matches!(CATCHING.try_with(hand), Ok(Some(())))
}

impl Panic {
    /// What the panic says, such as `attempt to divide by zero`.
    pub fn message(&self) -> &str {
        self.text().unwrap_or("a panic without a message")
    }

    fn text(&self) -> Option<&str> {
        let owned = self.payload.downcast_ref::<String>().map(String::as_str);
        owned.or(self.payload.downcast_ref().copied())
    }

    /// Lets the panic go on. Unless another `catch` waits for it, it is printed after all.
    pub fn resume(self) -> ! {
        match (hand_to_catch(self.place.clone()), self.text(), &self.place) {
            (false, Some(text), Some(place)) => panic!("{text}\n(raised at {place})"),
            _ => panic::resume_unwind(self.payload),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_keeps_its_message_and_place_through_two_catches() {
        let (fail, line) = (|| panic!("no {}", 1), line!());
        let panic = catch(|| catch(fail).map_err(Panic::resume)).err().unwrap();
        assert_eq!(panic.message(), "no 1");
        assert_eq!(panic.place, Some(format!("{}:{line}", file!())));
    }
}
