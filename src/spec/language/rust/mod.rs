//! Writes what a language has beyond its evaluator: the parser, the lowering, and its description.
//!
//! The names here begin with `_`, as no sort or production does.

mod gap;
mod lowering;
mod make;

use std::collections::BTreeMap;

use super::Language;
use super::settings::Product;
use crate::spec::model::Grammar;
use crate::spec::recovery;
use crate::spec::rust::{Out, put};
use crate::spec::syntax::Word;

/// The folder's Rust files. They stand outside the generated module, and so keep their lints.
pub fn modules(grammar: &Grammar, out: &mut Out) {
    for module in grammar.language.iter().flat_map(|language| &language.modules) {
        put!(out, "#[path = {:?}]\nmod {};", module.path.to_string_lossy(), module.name);
    }
}

pub fn write(grammar: &Grammar, out: &mut Out) {
    let Some(language) = &grammar.language else { return };
    put!(out, "\n// ---- The language ----\n\nuse ::minilax_ag::__language as _lang;");
    imports(language, grammar, out);
    parser(language, out);
    lowering::write(language, grammar, out);
    out.within(language.settings.name.loc, |out| {
        compiler(language, grammar, out);
        description(language, out);
    });
}

fn imports(language: &Language, grammar: &Grammar, out: &mut Out) {
    put!(out, "pub(super) use _lang::prelude::*;");
    let mut owners = BTreeMap::<&str, Vec<&str>>::new();
    for module in &language.modules {
        put!(out, "pub(super) use super::{}::*;", module.name);
        module
            .items
            .iter()
            .for_each(|item| owners.entry(&item.text).or_default().push(&module.name));
    }
    for (item, owners) in owners {
        if let [module] = owners[..]
            && !grammar.uses.iter().any(|it| it.name.as_deref() == Some(item))
        {
            put!(out, "pub(super) use super::{module}::{item};");
        }
    }
}

/// pest's own generator writes the parser. It calls pest through this crate.
fn parser(language: &Language, out: &mut Out) {
    let Language { pest, concrete, plan, start, .. } = language;
    let derived = pest_generator::derive_parser(
        quote::quote!(#[grammar_inline = #pest] pub struct Parser;),
        false,
    );
    let derived = derived.to_string().replace(":: pest ::", "::minilax_ag::__language::pest::");
    let (skip, (blanks, others)) = ("super :: hidden :: skip", gap::characters(concrete));
    let quicker =
        format!("::minilax_ag::__language::skip_gap(state, ({blanks:#x}, {others:#x}), {skip})");
    let derived = derived.replace(&format!("{skip} (state)"), &quicker);
    let names = |rules: &super::concrete::Rules| {
        rules.iter().map(|&it| concrete.name(it)).collect::<Vec<_>>()
    };
    put!(
        out,
        "\n#[allow(bindings_with_variant_name)]\npub mod _parser {{\nuse ::minilax_ag::__language as rt;\n\npub struct Parser;\n\n{derived}\n"
    );
    put!(out, "pub const SYNTAX: rt::Syntax<Rule> = rt::Syntax {{");
    put!(out, "    gaps: {},", recovery::gaps(&concrete.rules));
    put!(
        out,
        "    names: &{:?},\n    declarations: &{:?},",
        names(&plan.names),
        names(&plan.declarations)
    );
    if let Some(messages) = &language.messages {
        put!(out, "    messages: {messages},");
    }
    put!(out, "    ..rt::Syntax::new({pest:?}, Rule::r#{})\n}};\n}}", concrete.name(*start));
    put!(out, "use _parser::Rule as _Rule;");
}

fn compiler(language: &Language, grammar: &Grammar, out: &mut Out) {
    let (settings, root) = (&language.settings, &grammar.sorts[grammar.root].name);
    let listing = "    fn listing(ev: &Eval) -> _lang::Assembled {";
    put!(out, "\nimpl _lang::Compiler for Ast {{");
    match &settings.product {
        Some(Product::Code(of)) => {
            let Word { text, loc } = &of.attribute;
            put!(out, at * loc, "{listing} _lang::listing_of_code(ev, {root}::{text}) }}");
        }
        Some(Product::Emitter(Word { text, loc })) => {
            put!(
                out,
                at * loc,
                "{listing} _lang::listing_of_emitter::<Ast, {root}>(ev, {text}) }}"
            );
        }
        Some(Product::Result(of)) => {
            put!(
                out,
                "    const RESULT: Option<u16> = {:?};",
                grammar.attribute_named(&of.attribute.text)
            );
        }
        None => {}
    }
    if let Some(Word { text, loc }) = &settings.frames {
        put!(out, "    fn routine(ev: &Eval, node: rt::NodeId) -> Option<_lang::Routine> {{");
        put!(
            out,
            at * loc,
            "        _lang::frame(ev, node, {text:?}, |ev, node| get_{text}(ev, node))\n    }}"
        );
    }
    if let Some(Word { text, loc }) = &settings.ast {
        put!(
            out,
            "    fn write_ast(ev: &Eval, root: rt::NodeId, out: &mut dyn ::std::io::Write) -> ::std::io::Result<()> {{"
        );
        put!(out, at * loc, "        {text}({root}(root), ev, out)\n    }}");
    }
    put!(out, "}}");
}

fn description(language: &Language, out: &mut Out) {
    let Language { settings, concrete, heading, .. } = language;
    put!(out, "\npub fn _parse(source: &rt::Source) -> _lang::Parsed<_Rule> {{");
    put!(out, "    _lang::parse::<_parser::Parser, _>(source, &_parser::SYNTAX)\n}}");
    put!(
        out,
        "\npub fn _front(parsed: _lang::Parsed<_Rule>, traced: bool) -> _lang::Front<Eval> {{"
    );
    put!(out, "    _lang::Front::new(parsed, {}, traced, _lower)\n}}", settings.ignores_case);
    let recognises = heading.map_or("|_| false".to_owned(), |rule| {
        format!(
            "|text| <_parser::Parser as _lang::pest::Parser<_>>::parse(_Rule::r#{}, text).is_ok()",
            concrete.name(rule)
        )
    });
    let product = match settings.product {
        Some(Product::Code(_) | Product::Emitter(_)) => "Code",
        Some(Product::Result(_)) => "Result",
        None => "Nothing",
    };
    put!(out, "\npub const LANGUAGE: _lang::Language = _lang::Language {{");
    put!(
        out,
        "    name: {:?},\n    extensions: &{:?},",
        settings.name.text.to_lowercase(),
        settings.extensions
    );
    put!(out, "    product: _lang::Product::{product},\n    recognises: {recognises},");
    put!(out, "    tokens: |source| _lang::categorise(source, &_parser::SYNTAX),");
    put!(out, "    front: |source, traced| _front(_parse(source), traced).erased(),");
    put!(
        out,
        "    write_cst: |source, out| _lang::write_cst(_parse(source).tree, source, out),\n}};"
    );
}
