//! Plain text and commit messages, which quote as e-mail does, or by setting a passage in.

use crate::Protection;
use crate::builder::Builder;
use crate::scan::{self, Line};

pub fn mark(source: &str, out: &mut Builder) {
    // The indentation of the sentence that announces the open passage with a colon.
    let mut margin = None;
    let mut previous: Option<Line> = None;
    for line in scan::lines(source, 0).filter(|line| !line.is_blank()) {
        let announces = |above: &Line| above.text.ends_with(':') && above.text.contains(' ');
        let announced = previous.replace(line).filter(announces).map(|above| {
            scan::list_marker(above.text).map_or(above, |marker| above.skip(marker)).indent
        });
        let announced = announced.filter(|_| scan::list_marker(line.text).is_none());
        margin = margin.or(announced).filter(|&margin| line.indent > margin + 1);
        if margin.is_some() || line.text.starts_with('>') {
            out.protect(line.range(), Protection::BlockQuote);
        }
    }
}
