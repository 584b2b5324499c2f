//! How each programming language writes comments and strings.

/// A programming or configuration language whose comments can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// C, C++, Objective-C and Protocol Buffers.
    C,
    Clojure,
    CSharp,
    Css,
    Dart,
    Elixir,
    Erlang,
    Gleam,
    Go,
    Haskell,
    /// Java and Groovy.
    Java,
    /// JavaScript and TypeScript.
    JavaScript,
    Julia,
    /// Kotlin and Scala.
    Kotlin,
    Lua,
    /// Makefiles, Dockerfiles and CMake.
    Make,
    Nix,
    OCaml,
    Perl,
    Php,
    PowerShell,
    Python,
    R,
    Ruby,
    Rust,
    /// SCSS and Less.
    Scss,
    Shell,
    Solidity,
    Sql,
    Swift,
    Terraform,
    Toml,
    Yaml,
    Zig,
}

#[derive(Clone, Copy)]
pub struct Quote {
    pub mark: &'static str,
    /// A backslash escapes the next character.
    pub escapes: bool,
    pub multiline: bool,
}

const fn line(mark: &'static str) -> Quote {
    Quote { mark, escapes: true, multiline: false }
}

const fn long(mark: &'static str) -> Quote {
    Quote { mark, escapes: true, multiline: true }
}

const fn raw(mark: &'static str) -> Quote {
    Quote { mark, escapes: false, multiline: true }
}

#[derive(Clone, Copy)]
pub struct Syntax {
    pub line_comments: &'static [&'static str],
    pub block_comment: Option<(&'static str, &'static str)>,
    pub comments_nest: bool,
    /// Longer marks come first.
    pub quotes: &'static [Quote],
}

const QUOTES: &[Quote] = &[line("\""), line("'")];
const LONG_QUOTES: &[Quote] = &[long("\""), long("'")];
const TRIPLE_QUOTES: &[Quote] = &[long("\"\"\""), long("'''"), line("\""), line("'")];
const RAW_TRIPLE_QUOTES: &[Quote] = &[raw("\"\"\""), line("\""), line("'")];

const SLASHES: Syntax = Syntax {
    line_comments: &["//"],
    block_comment: Some(("/*", "*/")),
    comments_nest: false,
    quotes: QUOTES,
};
const NESTED: Syntax = Syntax { comments_nest: true, ..SLASHES };
const HASH: Syntax = Syntax { line_comments: &["#"], block_comment: None, ..SLASHES };
const DASHES: Syntax = Syntax { line_comments: &["--"], ..SLASHES };

impl Language {
    /// What stands before and after a comment of one line.
    pub(crate) fn comment_marks(self) -> (&'static str, &'static str) {
        let block = if self == Language::OCaml { ("(*", " *)") } else { ("/*", " */") };
        self.syntax().line_comments.first().map_or(block, |marker| (marker, ""))
    }

    pub(super) fn syntax(self) -> Syntax {
        use Language::*;
        match self {
            C | Scss | Solidity | Zig => SLASHES,
            Clojure => Syntax { line_comments: &[";"], quotes: const { &[long("\"")] }, ..HASH },
            Erlang => Syntax {
                line_comments: &["%"],
                quotes: const { &[raw("\"\"\""), long("\""), line("'")] },
                ..HASH
            },
            Gleam => Syntax { block_comment: None, quotes: const { &[long("\"")] }, ..SLASHES },
            Nix => Syntax { line_comments: &["#"], quotes: &[], ..SLASHES },
            OCaml => Syntax {
                line_comments: &[],
                block_comment: Some(("(*", "*)")),
                quotes: const { &[long("\"")] },
                ..NESTED
            },
            CSharp => Syntax { quotes: RAW_TRIPLE_QUOTES, ..SLASHES },
            Css => Syntax { line_comments: &[], ..SLASHES },
            Dart | Swift => Syntax { quotes: TRIPLE_QUOTES, ..NESTED },
            Elixir | Python | Toml => Syntax { quotes: TRIPLE_QUOTES, ..HASH },
            Go => Syntax { quotes: const { &[raw("`"), line("\""), line("'")] }, ..SLASHES },
            Haskell => Syntax {
                block_comment: Some(("{-", "-}")),
                comments_nest: true,
                quotes: const { &[line("\"")] },
                ..DASHES
            },
            Java => Syntax { quotes: TRIPLE_QUOTES, ..SLASHES },
            JavaScript => SLASHES,
            Julia => Syntax {
                line_comments: &["#"],
                block_comment: Some(("#=", "=#")),
                quotes: const { &[long("\"\"\""), long("\"")] },
                ..NESTED
            },
            Kotlin => Syntax { quotes: RAW_TRIPLE_QUOTES, ..NESTED },
            Lua => Syntax { block_comment: Some(("--[[", "]]")), ..DASHES },
            Make | Perl | Yaml => HASH,
            Php => Syntax { line_comments: &["//", "#"], quotes: LONG_QUOTES, ..SLASHES },
            PowerShell => Syntax { block_comment: Some(("<#", "#>")), quotes: &[], ..HASH },
            R => Syntax { quotes: LONG_QUOTES, ..HASH },
            Ruby => Syntax { block_comment: Some(("\n=begin", "\n=end")), ..HASH },
            Rust => Syntax { quotes: const { &[long("\"")] }, ..NESTED },
            Shell => Syntax { quotes: const { &[long("\""), raw("'")] }, ..HASH },
            Sql => Syntax { quotes: const { &[raw("\""), raw("'")] }, ..DASHES },
            Terraform => Syntax { line_comments: &["//", "#"], ..SLASHES },
        }
    }
}
