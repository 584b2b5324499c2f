//! What LaTeX's environments hold.

use super::commands::Arguments;

#[derive(Clone, Copy, PartialEq)]
pub enum Environment {
    Prose(Arguments),
    /// Prose, whose optional argument is a title.
    Theorem,
    Table(Arguments),
    /// Part of the sentence around it.
    Maths,
    Code,
    /// Read as prose, for lack of anything better.
    Unknown,
}

#[rustfmt::skip]
pub fn environment(name: &str) -> Environment {
    use Environment::*;
    match name.trim_end_matches('*') {
        "equation" | "align" | "alignat" | "xalignat" | "flalign" | "gather" | "multline" | "eqnarray"
        | "displaymath" | "math" | "IEEEeqnarray" | "IEEEeqnarraybox" | "dmath" | "dgroup" | "darray"
        | "empheq" | "numcases" | "subnumcases" | "cases" | "aligned" | "alignedat" | "gathered"
        | "split" | "array" | "matrix" | "pmatrix" | "bmatrix" | "Bmatrix" | "vmatrix" | "Vmatrix"
        | "tikzcd" | "CD" | "xy" | "prooftree" | "mathpar" | "quantikz" | "reaction" | "reactions"
        | "mini" | "maxi" => Maths,
        "minted" | "alltt" | "comment" | "tikzpicture" | "picture" | "pspicture" | "pgfpicture"
        | "circuitikz" | "axis" | "forest" | "asy" | "gnuplot" | "dot2tex" | "algorithmic"
        | "thebibliography" | "filecontents" | "CCSXML" | "grammar" | "bytefield" | "Sinput"
        | "Soutput" | "Shaded" | "Highlighting" | "pyconsole" | "pyblock" | "sageblock" | "sagesilent"
        | "python" | "lilypond" | "console" | "terminal" | "sequencediagram" | "ganttchart"
        | "LTXexample" | "codeexample" => Code,
        "frame" | "block" | "alertblock" | "exampleblock" => Prose(b"tt"),
        "tabular" | "longtable" | "supertabular" | "tblr" | "longtblr" | "NiceTabular"
        | "deluxetable" if !name.ends_with('*') => Table(b"s"),
        "tabular" | "tabularx" | "tabulary" | "xltabular" => Table(b"ss"),
        "theorem" | "thm" | "lemma" | "corollary" | "proposition" | "definition" | "remark"
        | "example" | "exercise" | "conjecture" | "claim" | "assumption" | "proof" | "lem" | "cor"
        | "prop" | "defn" | "rem" | "problem" | "solution" | "note" => Theorem,
        "document" | "abstract" | "center" | "flushleft" | "flushright" | "quote" | "quotation"
        | "verse" | "itemize" | "enumerate" | "description" | "figure" | "table" | "titlepage"
        | "listing" | "columns" | "framed" | "small" | "tcolorbox" | "acknowledgements"
        | "acknowledgments" | "acks" | "appendix" | "appendices" | "compactitem" | "compactenum"
        | "inparaenum" | "sloppypar" | "singlespace" | "doublespace" | "landscape" | "footnotesize"
        | "marginfigure" | "threeparttable" | "tablenotes" | "mdframed" => Prose(b""),
        "minipage" | "multicols" | "subfigure" | "subtable" | "column" | "spacing" | "adjustbox"
        | "letter" => Prose(b"s"),
        "wrapfigure" | "wraptable" | "list" | "adjustwidth" => Prose(b"ss"),
        "otherlanguage" | "hyphenrules" | "lang" | "foreigndisplayquote" | "hyphendisplayquote" => {
            Prose(b"l")
        }
        // minted names its environments as in `pythoncode`.
        name if name.ends_with("code") || name.ends_with("listing") => Code,
        name if ["verbatim", "Verbatim"].iter().any(|part| name.contains(part)) => Code,
        _ => Unknown,
    }
}
