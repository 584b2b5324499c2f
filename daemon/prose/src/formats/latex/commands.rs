//! What LaTeX's commands mean for the prose around them.

use crate::TokenKind;

/// The required arguments of a command, a letter for each. Optional ones may stand between them.
///
/// | letter | the argument is |
/// |---|---|
/// | `s` | not prose |
/// | `p` | part of the sentence around it |
/// | `e` | the same, emphasized |
/// | `f` | a footnote |
/// | `b` | a block of its own |
/// | `h` | a heading |
/// | `t` | a heading, if it follows at once, as the title of Beamer's frame may |
/// | `l` | the name of the language of the next argument |
pub type Arguments = &'static [u8];

#[derive(Clone, Copy, PartialEq)]
pub enum Command {
    /// It leaves nothing in the text but its arguments.
    Takes(Arguments),
    /// The same, and it ends the paragraph.
    Breaks(Arguments),
    Citation,
    /// It stands, with so many arguments, for one token.
    Placeholder(TokenKind, usize),
    Text(&'static str),
    /// It puts this combining mark on the next letter.
    Accent(char),
    /// After so many arguments, it has code between two equal marks or in braces.
    Verbatim(usize),
    /// It starts code or a formula, which this command ends.
    Until(&'static str),
    Item,
    Begin,
    End,
    Unknown,
}

#[rustfmt::skip]
pub fn command(name: &str) -> Command {
    use Command::*;
    match name {
        "part" | "chapter" | "section" | "subsection" | "subsubsection" | "paragraph"
        | "subparagraph" | "caption" | "subcaption" | "title" | "subtitle" | "frametitle"
        | "framesubtitle" | "addchap" | "addsec" | "addpart" | "minisec" | "tablecaption"
        | "topcaption" | "bottomcaption" | "captionabove" | "captionbelow" | "sidecaption"
        | "shorttitle" | "poemtitle" | "opening" | "closing" | "keywords" => Takes(b"h"),
        "subfloat" | "subfigure" | "subtable" => Takes(b"b"),
        "captionof" => Takes(b"sh"),
        "subcaptionbox" | "captionbox" => Takes(b"hb"),
        "bicaption" => Takes(b"hs"),
        "addcontentsline" => Takes(b"ssh"),
        "abstract" | "dedication" | "dictum" | "Description" | "tablecomments" | "blockquote"
        | "intertext" | "centerline" | "acknowledgments" | "note" => Takes(b"b"),
        "epigraph" => Takes(b"bs"),
        "parbox" | "blockcquote" | "tablenotetext" | "scalebox" | "rotatebox" | "adjustbox" => {
            Takes(b"sb")
        }
        "resizebox" => Takes(b"ssb"),
        "emph" | "textit" | "textbf" | "textsl" | "underline" | "uline" | "ul" | "hl" | "uwave"
        | "alert" | "newthought" => Takes(b"e"),
        "footnote" | "footnotetext" | "thanks" | "marginpar" | "marginnote" | "sidenote"
        | "sidenotetext" | "endnote" | "endnotetext" | "tablefootnote" | "pagenote" | "titlenote"
        | "authornote" | "sidepar" => Takes(b"f"),
        "textsc" | "textrm" | "textsf" | "textmd" | "textnormal" | "textup" | "text" | "mbox" | "fbox"
        | "makebox" | "framebox" | "enquote" | "textquote" | "say" | "hyperref" | "structure"
        | "only" | "uncover" | "visible" | "invisible" | "makecell" | "thead" | "shortstack"
        | "added" | "MakeUppercase" | "MakeLowercase" | "textenglish" => Takes(b"p"),
        "href" | "hyperlink" | "hypertarget" | "textcolor" | "colorbox" | "raisebox" | "textcquote"
        | "glslink" | "glsdisp" => Takes(b"sp"),
        "multicolumn" | "multirow" | "fcolorbox" => Takes(b"ssp"),
        "texorpdfstring" | "replaced" => Takes(b"ps"),
        "alt" => Takes(b"bb"),
        "foreignlanguage" | "textlang" | "foreignquote" | "hyphenquote" | "foreigntextquote"
        | "foreignblockquote" | "hyphenblockquote" | "hyphentextquote" => Takes(b"lp"),
        "foreigntextcquote" | "foreignblockcquote" | "hyphentextcquote" | "hyphenblockcquote" => {
            Takes(b"lsp")
        }
        "bf" | "it" | "em" | "sc" | "sl" | "rm" | "sf" | "bfseries" | "itshape" | "scshape"
        | "slshape" | "upshape" | "mdseries" | "rmfamily" | "sffamily" | "normalfont" | "tiny"
        | "scriptsize" | "footnotesize" | "small" | "normalsize" | "large" | "Large" | "LARGE"
        | "huge" | "Huge" | "selectfont" | "noindent" | "indent" | "centering" | "raggedright"
        | "raggedleft" | "protect" | "relax" | "xspace" | "onslide" | "frame" | "footnotemark"
        | "hfill" | "vfill" | "linebreak" | "pause" | "phantomsection" | "tightlist" | "/" | "@"
        | "!" => Takes(b""),
        "color" | "label" | "index" | "hspace" | "vspace" | "todo" | "nocite" | "deleted"
        | "cellcolor" | "rowcolor" | "phantom" | "glsadd" => Takes(b"s"),
        "fontsize" => Takes(b"ss"),
        "par" | "newpage" | "clearpage" | "cleardoublepage" | "maketitle" | "tableofcontents"
        | "hline" | "toprule" | "midrule" | "bottomrule" | "appendix" | "smallskip" | "medskip"
        | "bigskip" | "titlepage" => Breaks(b""),
        "cline" | "includegraphics" | "includepdf" | "includesvg" | "input" | "include" | "subfile"
        | "usepackage" | "documentclass" | "bibliography" | "bibliographystyle" | "addbibresource"
        | "author" | "date" | "column" | "institute" | "lstinputlisting" | "verbatiminput"
        | "VerbatimInput" | "lstset" | "tikzset" | "hypersetup" | "pagestyle" | "thispagestyle"
        | "captionsetup" | "graphicspath" | "hyphenation" | "bibitem" => Breaks(b"s"),
        "setlength" | "addtolength" | "setcounter" | "addtocounter" | "inputminted" | "import"
        | "subimport" | "newtheorem" => Breaks(b"ss"),
        "newacronym" | "definecolor" => Breaks(b"sss"),
        "cite" | "citep" | "parencite" | "autocite" | "footcite" | "supercite" => Citation,
        "ref" | "pageref" | "eqref" | "num" => Placeholder(TokenKind::Number, 1),
        "url" | "nolinkurl" => Placeholder(TokenKind::Url, 1),
        "texttt" | "citet" | "textcite" | "citeauthor" | "citeyear" | "cref" | "Cref" | "autoref"
        | "nameref" | "gls" | "Gls" | "glspl" | "ac" | "si" | "unit" | "ce" | "ensuremath"
        | "textgreek" | "textlatin" | "tikz" | "Sexpr" | "detokenize" => {
            Placeholder(TokenKind::Code, 1)
        }
        "SI" | "qty" => Placeholder(TokenKind::Code, 2),
        "verb" | "Verb" | "lstinline" | "path" | "spverb" | "py" | "pyv" => Verbatim(0),
        "mintinline" | "mint" | "pygment" => Verbatim(1),
        "iffalse" => Until("\\fi"),
        "makeatletter" => Until("\\makeatother"),
        "ExplSyntaxOn" => Until("\\ExplSyntaxOff"),
        "verbatim" => Until("\\endverbatim"),
        "item" => Item,
        "begin" => Begin,
        "end" => End,
        " " | "\n" | "\r" | "\t" | "," | ";" | ":" | "quad" | "qquad" | "newline" => Text(" "),
        "ldots" | "dots" => Text("…"),
        "textquotedblleft" => Text("“"),
        "textquotedblright" => Text("”"),
        "textquoteleft" | "lq" => Text("‘"),
        "textquoteright" | "rq" => Text("’"),
        "guillemotleft" | "guillemetleft" | "og" => Text("«"),
        "guillemotright" | "guillemetright" | "fg" => Text("»"),
        "-" => Text("\u{ad}"),
        "%" => Text("%"),
        "&" => Text("&"),
        "$" => Text("$"),
        "#" => Text("#"),
        "_" => Text("_"),
        "{" => Text("{"),
        "}" => Text("}"),
        "ss" => Text("ß"),
        "`" => Accent('\u{300}'),
        "'" => Accent('\u{301}'),
        "^" => Accent('\u{302}'),
        "~" => Accent('\u{303}'),
        "=" => Accent('\u{304}'),
        "\"" => Accent('\u{308}'),
        "H" => Accent('\u{30b}'),
        "v" => Accent('\u{30c}'),
        "c" => Accent('\u{327}'),
        _ => Unknown,
    }
}

/// Whether the name of a macro that is not known suggests that its arguments are code or a private note.
pub fn names_code(name: &str) -> bool {
    const PARTS: &[&str] = &[
        "code", "cmd", "command", "verb", "shell", "bash", "sql", "file", "path", "url", "lst",
        "mono", "output", "todo", "fixme", "comment", "ignore", "setup", "math",
    ];
    let name = name.to_ascii_lowercase();
    name.ends_with("tt") || name.starts_with("tt") || PARTS.iter().any(|part| name.contains(part))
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
