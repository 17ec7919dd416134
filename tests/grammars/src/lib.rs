//! Tests of generated evaluators, through the public API alone.

#[cfg(test)]
mod notation;
#[cfg(test)]
mod plain_rust;
#[cfg(test)]
mod scheduler;
