//! Why a value is what it is: its equation, and the values behind it.

use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::whole::Whole;
use crate::eval::{Attributed, NodeId, Origin, Rule, StepId, Subject, Trace};
use crate::inspect::{VALUE_WIDTH, brief, not_traced};
use crate::source::words;

/// The values listed below one value.
const READS_SHOWN: usize = 12;
/// Deeper values are indented no further, which keeps the output linear.
const WIDEST_MARGIN: usize = 120;

/// Writes each value, its equation, and the values that it came from, `depth` levels down.
pub fn write_values(
    tree: &dyn Attributed,
    steps: &[StepId],
    depth: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    let trace = tree.trace().ok_or_else(not_traced)?;
    let (seen, spelt_out) = Default::default();
    let mut writer = Writer { tree, trace: &trace, out, seen, spelt_out, cut: false };
    for (index, &id) in steps.iter().enumerate() {
        write!(writer.out, "{}", if index == 0 { "" } else { "\n" })?;
        writer.heading(id)?;
        writer.reads(id, "", depth)?;
    }
    if writer.cut {
        writeln!(out, "\nA line that ends in … has more below it: raise `--depth` from {depth}.")?;
    }
    Ok(())
}

struct Writer<'a> {
    tree: &'a dyn Attributed,
    trace: &'a Trace,
    out: &'a mut dyn Write,
    seen: FxHashSet<StepId>,
    /// The values that have been written in full.
    spelt_out: FxHashSet<String>,
    /// Whether the depth limit has hidden anything.
    cut: bool,
}

impl Writer<'_> {
    fn rule(&self, id: StepId) -> (&'static Rule, NodeId) {
        let step = self.trace.step(id);
        self.tree.table().rule(self.tree.tree(), step.node, step.subject)
    }

    /// `Type of Ident i@5:3`
    fn name(&self, id: StepId) -> String {
        let step = self.trace.step(id);
        format!("{} of {}", self.tree.label(step.instance()), self.tree.describe(step.node))
    }

    fn statement(&self, id: StepId) -> String {
        let sign = if matches!(self.trace.step(id).subject, Subject::Check(_)) { "" } else { " =" };
        format!(
            "{}{sign} {}",
            self.name(id),
            brief(&self.tree.outcome(self.trace, id), VALUE_WIDTH)
        )
    }

    /// The statement with its value in full, if that tells more and has not been written yet.
    fn in_full(&mut self, id: StepId, reader: Option<StepId>, margin: &str) -> String {
        if let Subject::Attribute(_) = self.trace.step(id).subject {
            let whole = Whole::of(self.tree, self.trace, id, reader);
            let text = whole.after_sign("");
            let is_new = !self.spelt_out.contains(&text);
            if reader.is_none() || whole.is_telling && is_new {
                self.spelt_out.extend([text.replace(['»', '«'], ""), text]);
                return format!("{} ={}", self.name(id), whole.after_sign(margin));
            }
        }
        self.statement(id)
    }

    fn heading(&mut self, id: StepId) -> io::Result<()> {
        let ((rule, owner), subject) = (self.rule(id), self.trace.step(id).subject);
        let statement = self.in_full(id, None, "");
        writeln!(self.out, "{statement}")?;
        if let Some(attribute) = self.tree.table().attribute(subject) {
            writeln!(
                self.out,
                "  {}",
                format!("({}) {}", super::kind(attribute), attribute.doc).trim_end()
            )?;
        }
        self.rounds(id)?;
        let how = match rule.origin {
            Origin::Written => "the rule at",
            Origin::Default => "the default rule at",
            Origin::Copy => "a copy rule, for the attribute at",
            Origin::Remote => "a rule inserted for the remote access at",
        };
        writeln!(self.out, "\nby {how} {}, applied to {}:", rule.line, self.tree.describe(owner))?;
        rule.text.lines().try_for_each(|line| writeln!(self.out, "    {line}"))?;
        if self.trace.reads(self.trace.step(id)).is_empty() {
            Ok(())
        } else {
            writeln!(self.out, "\nfrom:")
        }
    }

    /// The values that an instance on a ring has had on the way, if they are not too many.
    fn rounds(&mut self, last: StepId) -> io::Result<()> {
        let earlier = std::iter::successors(Some(last), |&id| self.trace.round(id)?.previous);
        let mut rounds: Vec<_> =
            earlier.filter_map(|id| Some((id, self.trace.round(id)?))).collect();
        if rounds.len() < 2 {
            return Ok(());
        }
        let hidden = rounds.len().saturating_sub(READS_SHOWN);
        rounds.truncate(READS_SHOWN);
        writeln!(self.out, "\nround by round:")?;
        if hidden > 0 {
            writeln!(self.out, "    … {hidden} earlier")?;
        }
        for (id, round) in rounds.into_iter().rev() {
            let value = brief(&self.tree.outcome(self.trace, id), VALUE_WIDTH);
            let note = match (round.number, round.changed) {
                (0, _) => "  (the start value)",
                (_, Some(false)) => "  (unchanged)",
                _ => "",
            };
            writeln!(self.out, "    {}: {value}{note}", round.number)?;
        }
        Ok(())
    }

    fn reads(&mut self, id: StepId, margin: &str, depth: usize) -> io::Result<()> {
        let reads = self.trace.reads(self.trace.step(id));
        for (index, &read) in reads.iter().enumerate().take(READS_SHOWN) {
            let (branch, below) =
                if index + 1 == reads.len() { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            write!(self.out, "{margin}{branch}")?;
            let wider = match margin.chars().count() < WIDEST_MARGIN {
                true => format!("{margin}{below}"),
                false => margin.to_owned(),
            };
            crate::eval::deeper(|| self.value(read, id, &wider, depth.saturating_sub(1)))?;
        }
        match reads.len().saturating_sub(READS_SHOWN) {
            0 => Ok(()),
            more => writeln!(self.out, "{margin}└─ and {more} more"),
        }
    }

    /// One value with its rule. A run of copy rules is folded into a line.
    fn value(&mut self, id: StepId, reader: StepId, margin: &str, depth: usize) -> io::Result<()> {
        let copied_from =
            |&id: &StepId| match (self.rule(id).0.origin, self.trace.reads(self.trace.step(id))) {
                (Origin::Copy, &[from]) => Some(from),
                _ => None,
            };
        let (copies, origin) =
            std::iter::successors(Some(id), copied_from).enumerate().last().unwrap_or((0, id));
        let has_reads = !self.trace.reads(self.trace.step(origin)).is_empty();
        if has_reads && self.seen.contains(&origin) {
            return writeln!(self.out, "{}  (see above)", self.statement(id));
        }
        let statement = self.in_full(id, Some(reader), margin);
        let round = self.trace.round(id).map(|it| format!("  (round {})", it.number));
        writeln!(self.out, "{statement}{}", round.unwrap_or_default())?;
        if copies > 0 {
            writeln!(
                self.out,
                "{margin}  by {} from {}",
                words::count(copies, "copy rule"),
                self.name(origin)
            )?;
        }
        let (rule, _) = self.rule(origin);
        let text = match self.trace.round(origin) {
            Some(round) if round.number == 0 => {
                return writeln!(self.out, "{margin}  the start value");
            }
            _ => rule.text.split_whitespace().collect::<Vec<_>>().join(" "),
        };
        let more = if has_reads && depth == 0 { " …" } else { "" };
        writeln!(self.out, "{margin}  {}  [{}]{more}", brief(&text, VALUE_WIDTH), rule.line)?;
        self.cut |= !more.is_empty();
        if depth == 0 {
            return Ok(());
        }
        self.seen.insert(origin);
        self.reads(origin, margin, depth)
    }
}
