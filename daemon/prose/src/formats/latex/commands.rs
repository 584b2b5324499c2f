//! What LaTeX's commands and environments mean for the prose around them.

use crate::TokenKind;

#[derive(Clone, Copy, PartialEq)]
pub enum Command {
    /// Its argument is a title.
    Heading,
    Emphasis,
    Footnote,
    /// It has this many arguments that are not prose; any group after them is.
    Skip(usize),
    /// Neither it nor any of its arguments is read.
    Silent,
    /// Like `Silent`, and it ends the paragraph.
    Break,
    Citation,
    /// It stands, with its arguments, for one token.
    Placeholder(TokenKind),
    Text(&'static str),
    /// It puts this combining mark on the next letter.
    Accent(char),
    Verbatim,
    Item,
    Begin,
}

pub fn command(name: &str) -> Command {
    match name {
        "part" | "chapter" | "section" | "subsection" | "subsubsection" | "paragraph"
        | "subparagraph" | "caption" | "title" | "subtitle" | "frametitle" | "framesubtitle" => {
            Command::Heading
        }
        "emph" | "textit" | "textbf" | "textsl" | "underline" => Command::Emphasis,
        "footnote" | "thanks" | "marginpar" => Command::Footnote,
        "textsc" | "textrm" | "textsf" | "textnormal" | "textup" | "text" | "mbox" | "enquote"
        | "bf" | "it" | "em" | "sc" | "sl" | "rm" | "sf" | "bfseries" | "itshape" | "tiny"
        | "scriptsize" | "footnotesize" | "small" | "normalsize" | "large" | "Large" | "LARGE"
        | "huge" | "Huge" | "noindent" | "indent" | "centering" | "protect" | "relax"
        | "xspace" | "hyperref" | "alert" | "structure" | "only" | "uncover" | "visible"
        | "onslide" | "frame" | "note" | "/" | "@" | "!" => Command::Skip(0),
        "href" | "textcolor" | "color" | "colorbox" | "foreignlanguage" => Command::Skip(1),
        "multicolumn" | "multirow" => Command::Skip(2),
        "label" | "index" | "hspace" | "vspace" | "footnotemark" | "todo" | "nocite" | "hfill"
        | "vfill" | "linebreak" | "pause" => Command::Silent,
        "end" | "par" | "newpage" | "clearpage" | "maketitle" | "tableofcontents" | "hline"
        | "cline" | "toprule" | "midrule" | "bottomrule" | "includegraphics" | "input"
        | "include" | "usepackage" | "documentclass" | "bibliography" | "bibliographystyle"
        | "author" | "date" | "newcommand" | "renewcommand" | "providecommand"
        | "newenvironment" | "setlength" | "setcounter" | "appendix" | "smallskip" | "medskip"
        | "bigskip" | "titlepage" | "column" | "institute" => Command::Break,
        "cite" | "citep" | "parencite" | "autocite" | "footcite" => Command::Citation,
        "ref" | "pageref" | "eqref" | "num" => Command::Placeholder(TokenKind::Number),
        "url" => Command::Placeholder(TokenKind::Url),
        "verb" | "lstinline" => Command::Verbatim,
        "item" => Command::Item,
        "begin" => Command::Begin,
        " " | "\n" | "\r" | "\t" | "," | ";" | ":" | "quad" | "qquad" | "newline" => {
            Command::Text(" ")
        }
        "ldots" | "dots" => Command::Text("…"),
        "-" => Command::Text("\u{ad}"),
        "%" => Command::Text("%"),
        "&" => Command::Text("&"),
        "$" => Command::Text("$"),
        "#" => Command::Text("#"),
        "_" => Command::Text("_"),
        "{" => Command::Text("{"),
        "}" => Command::Text("}"),
        "ss" => Command::Text("ß"),
        "`" => Command::Accent('\u{300}'),
        "'" => Command::Accent('\u{301}'),
        "^" => Command::Accent('\u{302}'),
        "~" => Command::Accent('\u{303}'),
        "=" => Command::Accent('\u{304}'),
        "\"" => Command::Accent('\u{308}'),
        "H" => Command::Accent('\u{30b}'),
        "v" => Command::Accent('\u{30c}'),
        "c" => Command::Accent('\u{327}'),
        _ => Command::Placeholder(TokenKind::Code),
    }
}

#[derive(PartialEq)]
pub enum Environment {
    Prose,
    /// Prose below a title, which is its argument.
    Titled,
    Table,
    /// Part of the sentence around it.
    Maths,
    Code,
}

pub fn environment(name: &str) -> Environment {
    match name.trim_end_matches('*') {
        "equation" | "align" | "alignat" | "flalign" | "gather" | "multline" | "eqnarray"
        | "displaymath" | "math" => Environment::Maths,
        "verbatim" | "Verbatim" | "lstlisting" | "minted" | "alltt" | "comment" | "tikzpicture"
        | "picture" | "algorithmic" | "thebibliography" | "filecontents" | "semiverbatim" => {
            Environment::Code
        }
        "frame" | "block" | "alertblock" | "exampleblock" => Environment::Titled,
        "tabular" | "tabularx" | "longtable" => Environment::Table,
        _ => Environment::Prose,
    }
}

/// The level of the heading that a command makes, or 0 for a caption or the like.
pub fn heading_level(name: &str) -> usize {
    match name {
        "title" | "part" | "chapter" => 1,
        "section" | "frametitle" => 2,
        "subsection" => 3,
        "subsubsection" => 4,
        "paragraph" => 5,
        "subparagraph" => 6,
        _ => 0,
    }
}
