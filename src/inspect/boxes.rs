//! The textbook picture of a node and its attributes, in Graphviz's language.

pub const STYLE: &str = r##"  graph [nodesep=0.35, ranksep=0.7, fontname="Helvetica"];
  node [shape=plain, fontname="Helvetica", fontsize=11];
  edge [arrowsize=0.6];"##;

/// One attribute's box.
pub struct Cell {
    pub port: String,
    pub inherited: bool,
    pub name: String,
    pub value: String,
}

/// A row of boxes: the inherited attributes, the node with a title of two lines, the synthesized.
pub fn label(title: [&str; 2], cells: &[Cell]) -> String {
    let side = |inherited: bool, colour: &str| -> String {
        let boxes = cells.iter().filter(|cell| cell.inherited == inherited).map(|cell| {
            let text = two_lines(&format!("<i>{}</i>", escape(&cell.name)), &cell.value);
            format!(r#"<td port="{}" bgcolor="{colour}">{text}</td>"#, cell.port)
        });
        boxes.collect()
    };
    let title = two_lines(&format!("<b>{}</b>", escape(title[0])), title[1]);
    let (left, right) = (side(true, "#dbeafe"), side(false, "#ffedd5"));
    let row = format!(r#"{left}<td port="node" border="2">{title}</td>{right}"#);
    format!(
        r#"<<table border="0" cellborder="1" cellspacing="0" cellpadding="4"><tr>{row}</tr></table>>"#
    )
}

fn two_lines(markup: &str, text: &str) -> String {
    if text.is_empty() { markup.to_owned() } else { format!("{markup}<br/>{}", escape(text)) }
}

/// The tree's edges below a node, and a row that keeps the arrows from reordering its children.
pub fn branches(parent: &str, children: &[String]) -> Vec<String> {
    let style = r##"dir=none, color="#9ca3af", penwidth=2"##;
    let edge = |child| format!(r#"{parent}:"node":s -> {child}:"node":n [{style}];"#);
    let row = || format!("{{ rank=same; {} [style=invis]; }}", children.join(" -> "));
    children.iter().map(edge).chain((children.len() > 1).then(row)).collect()
}

/// The side of a box that an arrow joins, so that it runs between the rule's node and its children.
pub fn side(is_rules_own_node: bool) -> &'static str {
    if is_rules_own_node { "s" } else { "n" }
}

/// A dependency, from what is read to what is defined. A copy rule's is dashed.
pub fn arrow([from, to]: [String; 2], [tail, head]: [&str; 2], copy: bool) -> String {
    let style = if copy { r##"color="#64748b", style=dashed"## } else { r##"color="#b91c1c""## };
    format!("{from}:{tail} -> {to}:{head} [constraint=false, {style}];")
}

/// Keeps users' text from being read as markup, or as one of Graphviz's backslash codes.
pub fn escape(text: &str) -> String {
    let plain = text.replace(char::is_control, " ").replace('\\', "\\\\");
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;"), (']', "&#93;")];
    entities.iter().fold(plain, |text, (c, entity)| text.replace(*c, entity))
}
