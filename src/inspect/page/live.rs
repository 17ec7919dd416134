//! A page that follows `view --watch`. It polls a script beside it: see `web/page/live.js`.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};

use serde_json::json;

use super::write_module;
use crate::inspect::boxes::escape;

const SCRIPT: &str = include_str!("../../../web/page/live.js");
const STYLE: &str = include_str!("../../../web/page/live.css");

/// Stands in until there is a page, so that the first errors can be seen too.
pub const BLANK: &str = r#"<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><title>minilax-ag</title><link rel="icon" href="data:,"></head>
<body>
<p>There is no page yet. It will appear here.</p>
</body>
</html>
"#;

/// Tells one page from another.
pub fn stamp(page: &str) -> String {
    let mut hasher = DefaultHasher::new();
    page.hash(&mut hasher);
    format!("{:x}", hasher.finish())
}

/// Writes `page` so that it follows the news in the file named `news`.
pub fn write_page(page: &str, news: &str, out: &mut dyn Write) -> io::Result<()> {
    let (body, end) = page.split_at(page.rfind("</body>").unwrap_or(page.len()));
    out.write_all(body.replacen("script-src", "script-src 'self' file:", 1).as_bytes())?;
    let (news, stamp) = (escape(news), stamp(page));
    writeln!(
        out,
        r#"<pre id="live" role="alert" tabindex="0" data-news="{news}" data-stamp="{stamp}" hidden></pre>"#
    )?;
    writeln!(out, "<style>\n{STYLE}</style>\n<script type=\"module\">")?;
    write_module(SCRIPT, out)?;
    write!(out, "</script>\n{end}")
}

/// `trouble` is why there is no newer page than the one with `stamp`.
pub fn write_news(stamp: &str, busy: bool, trouble: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "receive({});", json!({ "stamp": stamp, "busy": busy, "trouble": trouble }))
}
