//! Tests of generated evaluators, through the public API alone.

#[cfg(test)]
mod circular;
#[cfg(test)]
mod higher_order;
#[cfg(test)]
mod notation;
#[cfg(test)]
mod parameters;
#[cfg(test)]
mod plain_rust;
#[cfg(test)]
mod scheduler;
#[cfg(test)]
mod version1;

/// The steps so far, as `options` write them.
#[cfg(test)]
macro_rules! trace {
    ($ev:expr, $options:expr) => {{
        let mut text = Vec::new();
        $ev.write_trace(&mut text, &$options).unwrap();
        // A snapshot cannot begin all of its lines with spaces.
        String::from_utf8(text)
            .unwrap()
            .lines()
            .map(|line| format!("{}\n", line.trim_start()))
            .collect::<String>()
    }};
}
#[cfg(test)]
use trace;
