//! A short cut for the white space between tokens, on which pest spends much of its time.

use pest::{Atomicity, ParseResult, ParserState, RuleType};

type State<'i, R> = Box<ParserState<'i, R>>;

/// Does what pest's own `skip` does, and calls that only where a character of `may_begin` follows
/// the `blanks`. Both are sets of ASCII characters, one bit for each.
#[inline]
pub fn skip_gap<'i, R: RuleType>(
    state: State<'i, R>,
    (blanks, may_begin): (u128, u128),
    skip: fn(State<'i, R>) -> ParseResult<State<'i, R>>,
) -> ParseResult<State<'i, R>> {
    if state.atomicity() != Atomicity::NonAtomic {
        return Ok(state);
    }
    let here = state.position();
    let rest = &here.span(here).get_input().as_bytes()[here.pos()..];
    let is_in = |set: u128, byte: u8| byte.is_ascii() && set >> byte & 1 == 1;
    let length = rest.iter().take_while(|&&byte| is_in(blanks, byte)).count();
    let goes_on = rest.get(length).is_some_and(|&byte| !byte.is_ascii() || is_in(may_begin, byte));
    let state = if length == 0 { state } else { state.skip(length)? };
    if goes_on { skip(state) } else { Ok(state) }
}
