//! Reads a `messages` item, and writes it as a constant of `syntax::messages::Messages`.

use pest::Parser;

use super::syntax_error::syntax_error;
use super::{MessagesParser, Rule};
use crate::limits::PATTERN_NESTING;
use crate::source::{Diagnostic, Source, Span, words};

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// The rules that every pest grammar has, and that stand for whole tokens.
const BUILT_IN: [&str; 2] = ["EOI", "NEWLINE"];

/// `body` is the text between the item's braces. The Rust expression names `rt` and `Rule`.
pub fn read(source: &Source, body: Span, pest_rules: &[&str]) -> Result<String, Vec<Diagnostic>> {
    let (text, offset) = (source.slice(body), body.range().start);
    let pairs = MessagesParser::parse(Rule::messages, text)
        .map_err(|error| vec![syntax_error(&error, text, offset)])?;
    let entries: Vec<Pair> = pairs.flat_map(Pair::into_inner).collect();
    let mut reader = Reader { offset, pest_rules, errors: Vec::new() };
    if let Some(second) = entries.iter().filter(|it| it.as_rule() == Rule::stray).nth(1) {
        reader.report(second, "`stray` is given twice".into(), None);
    }
    let mut list = |rule, read: fn(&mut Reader, &Pair) -> String| {
        let entries = entries.iter().filter(|entry| entry.as_rule() == rule);
        entries.map(|entry| read(&mut reader, entry)).collect::<Vec<_>>()
    };
    let fields = [
        ("phrases", slice(list(Rule::phrase, |reader, it| reader.phrase(it)))),
        ("stray", option(list(Rule::stray, |reader, it| reader.stray(it)).pop())),
        ("missing", slice(list(Rule::missing, |reader, it| reader.missing(it)))),
        ("slips", slice(list(Rule::slip, |reader, it| reader.slip(it)))),
        ("mistakes", slice(list(Rule::mistake, |reader, it| reader.mistake(it)))),
        ("warnings", slice(list(Rule::accept, |reader, it| reader.warning(it)))),
    ];
    if !reader.errors.is_empty() {
        Diagnostic::sort(&mut reader.errors);
        return Err(reader.errors);
    }
    Ok(format!("{{ use rt::messages::*; {} }}", record("Messages", &fields)))
}

struct Reader<'a> {
    offset: usize,
    pest_rules: &'a [&'a str],
    errors: Vec<Diagnostic>,
}

impl Reader<'_> {
    fn phrase(&mut self, entry: &Pair) -> String {
        let words = self.wording(entry, &[]).unwrap_or_default();
        let rules = parts(entry, Rule::rules).flat_map(|rules| parts(&rules, Rule::name));
        let each = rules.map(|rule| format!("({:?}, {words})", self.rule(&rule)));
        each.collect::<Vec<_>>().join(", ")
    }

    fn stray(&mut self, entry: &Pair) -> String {
        let texts = parts(entry, Rule::text).map(|text| self.template(&text, &["text", "code"]));
        let texts: Vec<_> = texts.collect();
        format!("[{}, {}]", texts[0], texts[texts.len() - 1])
    }

    fn missing(&mut self, entry: &Pair) -> String {
        let help = self.clause(entry, Rule::help, &[]).unwrap_or_default();
        format!("({}, {help})", self.tokens(entry).concat())
    }

    fn slip(&mut self, entry: &Pair) -> String {
        let mut rules = parts(entry, Rule::name).map(|rule| format!("{:?}", self.rule(&rule)));
        let (rule, stands_for) = (rules.next().unwrap_or_default(), option(rules.next()));
        let error = self.clause(entry, Rule::error, &["text"]).unwrap_or_default();
        let help = option(self.clause(entry, Rule::help, &["text"]));
        record(
            "Slip",
            &[("rule", rule), ("stands_for", stands_for), ("error", error), ("help", help)],
        )
    }

    fn mistake(&mut self, entry: &Pair) -> String {
        let head = parts(entry, Rule::form).take(1).flat_map(|form| form.into_inner());
        let pattern = head.filter(|part| part.as_rule() != Rule::reading);
        let inner = pattern.flat_map(|pattern| pattern.into_inner().flatten());
        let rules = inner.filter(|pair| pair.as_rule() == Rule::name).map(|rule| rule.as_str());
        let places: Vec<&str> = ["text"].into_iter().chain(rules).collect();
        let mut forms = parts(entry, Rule::form).map(|form| self.form(&form));
        let (form, sequels) = (forms.next().unwrap_or_default(), slice(forms));
        let error = option(self.clause(entry, Rule::error, &places));
        let help = option(self.clause(entry, Rule::help, &places));
        record("Mistake", &[("form", form), ("sequels", sequels), ("error", error), ("help", help)])
    }

    fn warning(&mut self, entry: &Pair) -> String {
        let mut variants = |parent: &Pair| {
            let rules = parts(parent, Rule::name);
            rules.map(|rule| format!("Rule::r#{}", self.own_rule(&rule))).collect::<Vec<_>>()
        };
        let rule = variants(entry).concat();
        let within = parts(entry, Rule::within).flat_map(|it| parts(&it, Rule::rules));
        let within = slice(within.flat_map(|rules| variants(&rules)));
        let comments = parts(entry, Rule::after).flat_map(|it| parts(&it, Rule::comment));
        let texts = comments.flat_map(|comment| parts(&comment, Rule::text));
        let comments = slice(texts.map(|text| self.text(&text)));
        let warning = self.clause(entry, Rule::warning, &["text"]).unwrap_or_default();
        let help = option(self.clause(entry, Rule::help, &["text"]));
        let fields = [
            ("rule", rule),
            ("within", within),
            ("comments", comments),
            ("warning", warning),
            ("help", help),
        ];
        record("Warning", &fields)
    }

    fn form(&mut self, form: &Pair) -> String {
        // What stands before the mistake, the mistake itself, and what follows it.
        let (mut shapes, mut place) = ([(); 3].map(|_| "Shape::Sequence(&[])".to_owned()), 0);
        for whole in parts(form, Rule::choice) {
            shapes[1] = self.shape(whole, 0);
        }
        for part in parts(form, Rule::marked).flat_map(Pair::into_inner) {
            if part.as_rule() == Rule::mark {
                parts(&part, Rule::choice).for_each(|inner| shapes[1] = self.shape(inner, 0));
                place = 2;
            } else {
                shapes[place] = self.shape(part, 0);
            }
        }
        let [before, marked, after] = shapes;
        let reading = slice(parts(form, Rule::reading).flat_map(|it| self.tokens(&it)));
        let is_moved = parts(form, Rule::MOVED).next().is_some().to_string();
        let fields = [
            ("before", before),
            ("marked", marked),
            ("after", after),
            ("reading", reading),
            ("is_moved", is_moved),
        ];
        record("Form", &fields)
    }

    /// The texts and rules that are the pair's own parts.
    fn tokens(&mut self, pair: &Pair) -> Vec<String> {
        let inner = pair.clone().into_inner();
        let tokens = inner.filter(|part| matches!(part.as_rule(), Rule::text | Rule::name));
        tokens.map(|token| self.shape(token, 0)).collect()
    }

    fn shape(&mut self, pair: Pair, depth: usize) -> String {
        if depth > PATTERN_NESTING {
            let message = format!("a pattern has at most {} levels of brackets", PATTERN_NESTING);
            self.report(&pair, message, None);
            return String::new();
        }
        let rule = pair.as_rule();
        let depth = depth + usize::from(rule == Rule::choice);
        let mut inner = || {
            let is_shape = |part: &Pair| !matches!(part.as_rule(), Rule::times | Rule::close_round);
            let parts = pair.clone().into_inner().filter(is_shape);
            parts.map(|part| self.shape(part, depth)).collect::<Vec<_>>()
        };
        match rule {
            Rule::text if pair.as_str() == "\"\"" => {
                self.report(&pair, "a token cannot be empty".into(), None);
                String::new()
            }
            Rule::text => format!("Shape::Text({})", self.text(&pair)),
            Rule::name => format!("Shape::Rule({:?})", self.rule(&pair)),
            Rule::anything => "Shape::Anything".to_owned(),
            Rule::comment => parts(&pair, Rule::text)
                .map(|it| format!("Shape::Comment({})", self.text(&it)))
                .collect(),
            Rule::not => format!("Shape::Not(&{})", inner().concat()),
            Rule::repeated => match parts(&pair, Rule::times).next().map(|it| it.as_str()) {
                None => inner().concat(),
                Some("?") => {
                    format!("Shape::Choice(&[{}, Shape::Sequence(&[])])", inner().concat())
                }
                Some(times) => {
                    format!("Shape::Repeat(&{}, {})", inner().concat(), u8::from(times == "+"))
                }
            },
            _ => match inner() {
                only if only.len() == 1 => only.concat(),
                all if rule == Rule::choice => format!("Shape::Choice({})", slice(all)),
                all => format!("Shape::Sequence({})", slice(all)),
            },
        }
    }

    fn rule<'p>(&mut self, name: &Pair<'p>) -> &'p str {
        if BUILT_IN.contains(&name.as_str()) { name.as_str() } else { self.own_rule(name) }
    }

    fn own_rule<'p>(&mut self, name: &Pair<'p>) -> &'p str {
        if !self.pest_rules.contains(&name.as_str()) {
            let help = words::did_you_mean(name.as_str(), self.pest_rules.iter().copied());
            let message = format!("the pest grammar has no rule {}", words::quote(name.as_str()));
            self.report(name, message, help);
        }
        name.as_str()
    }

    fn clause(&mut self, entry: &Pair, rule: Rule, places: &[&str]) -> Option<String> {
        self.wording(&parts(entry, rule).next()?, places)
    }

    fn wording(&mut self, parent: &Pair, places: &[&str]) -> Option<String> {
        Some(self.template(&parts(parent, Rule::text).next()?, places))
    }

    /// A text in which a word in braces stands for a part of the program.
    fn template(&mut self, text: &Pair, places: &[&str]) -> String {
        let is_word =
            |it: &&str| !it.is_empty() && it.chars().all(|c| c.is_alphanumeric() || c == '_');
        let braced =
            text.as_str().split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
        for word in braced.filter(is_word).filter(|word| !places.contains(word)) {
            let known = words::list(places.iter().map(|place| format!("`{{{place}}}`")), "or");
            let help = (!places.is_empty()).then(|| format!("this text can show {known}"));
            self.report(text, format!("`{{{word}}}` stands for nothing here"), help);
        }
        self.text(text)
    }

    fn text(&mut self, text: &Pair) -> String {
        let value = unescaped(&text.as_str()[1..text.as_str().len() - 1]);
        if value.is_none() {
            let help = r#"the escapes are `\"`, `\\`, `\n`, `\t`, and `\` at the end of a line"#;
            self.report(text, "unknown escape in this text".into(), Some(help.into()));
        }
        format!("{:?}", value.unwrap_or_default())
    }

    fn report(&mut self, pair: &Pair, message: String, help: Option<String>) {
        let (start, end) = (pair.as_span().start(), pair.as_span().end());
        let span = Span::new(self.offset + start, self.offset + end);
        self.errors.push(Diagnostic::error(span, message).help(help));
    }
}

fn parts<'a>(pair: &Pair<'a>, rule: Rule) -> impl Iterator<Item = Pair<'a>> + use<'a> {
    pair.clone().into_inner().filter(move |part| part.as_rule() == rule)
}

fn unescaped(mut text: &str) -> Option<String> {
    let mut value = String::new();
    while let Some((before, after)) = text.split_once('\\') {
        value.push_str(before);
        let mut chars = after.chars();
        match chars.next()? {
            '\n' | '\r' => chars = after.trim_start().chars(),
            'n' => value.push('\n'),
            't' => value.push('\t'),
            c @ ('"' | '\\') => value.push(c),
            _ => return None,
        }
        text = chars.as_str();
    }
    Some(value + text)
}

fn record(name: &str, fields: &[(&str, String)]) -> String {
    let fields: Vec<_> = fields.iter().map(|(name, value)| format!("{name}: {value}")).collect();
    format!("{name} {{ {} }}", fields.join(", "))
}

fn slice(items: impl IntoIterator<Item = String>) -> String {
    format!("&[{}]", items.into_iter().collect::<Vec<_>>().join(", "))
}

fn option(value: Option<String>) -> String {
    value.map_or("None".to_owned(), |value| format!("Some({value})"))
}
