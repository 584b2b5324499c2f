//! The formats that can be read, and how files and editors name them.

use std::path::Path;
use std::sync::LazyLock;

use crate::{Language, detect};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    Text,
    Markdown,
    Mdx,
    Rst,
    AsciiDoc,
    Html,
    Latex,
    Typst,
    Org,
    /// A manual page in roff, with the macros of man or mdoc.
    Man,
    Vue,
    Svelte,
    Astro,
    /// HTML with C#, as ASP.NET and Blazor have it.
    Razor,
    Dita,
    DocBook,
    /// SubRip and WebVTT.
    Subtitles,
    /// The template of gettext, whose `msgid`s are the program's messages.
    Gettext,
    /// A translation of such a template, where the `msgid`s are only keys.
    GettextTranslation,
    /// Messages in Mozilla's Fluent.
    Fluent,
    /// Messages in a resource bundle of Java.
    Properties,
    /// JSON whose values are messages.
    JsonMessages,
    /// The descriptions and summaries in JSON.
    Json,
    /// A Jupyter notebook.
    Notebook,
    /// A commit message, as git hands it to a hook or an editor.
    Commit,
    /// A commit message in which no line is a comment, so that `#123 asked for it` is prose.
    CommitVerbatim,
    /// The comments and docstrings of source code.
    Code(Language),
    /// The same, and the strings that read as sentences: see [`Format::with_strings`].
    CodeAndStrings(Language),
    /// Any text, taken to have no prose. Only known misspellings can be found in it.
    Opaque,
}

/// The name of [`Format::Opaque`], which no file's name implies.
const OPAQUE: &str = "identifiers";

/// What follows the name of a language to ask for its strings too.
const STRINGS_SUFFIX: &str = "+strings";

/// Each format with its names, its own first, and its file extensions.
const FORMATS: &[(Format, &[&str], &[&str])] = &[
    (Format::Text, &["text", "plaintext", "plain"], &["txt", "text"]),
    (
        Format::Markdown,
        &["markdown", "gfm", "quarto", "pandoc", "myst"],
        &["md", "markdown", "mdown", "mkd", "mkdn", "qmd", "rmd"],
    ),
    (Format::Mdx, &["mdx", "markdown.mdx"], &["mdx"]),
    (Format::Rst, &["rst", "restructuredtext"], &["rst", "rest"]),
    (
        Format::Html,
        &["html", "jinja-html", "django-html", "htmldjango", "eruby"],
        &["html", "htm", "xhtml"],
    ),
    (Format::Razor, &["razor", "aspnetcorerazor"], &["cshtml", "razor"]),
    (Format::Dita, &["dita"], &["dita", "ditamap", "bookmap"]),
    (Format::DocBook, &["docbook", "docbk"], &["dbk", "docbook"]),
    (Format::Subtitles, &["subtitles", "webvtt"], &["srt", "vtt"]),
    (Format::Commit, &["commit", "git-commit", "gitcommit", "scminput", "jjdescription"], &[]),
    (Format::CommitVerbatim, &["commit-verbatim"], &[]),
    (Format::AsciiDoc, &["asciidoc"], &["adoc", "asciidoc", "asc"]),
    (Format::Latex, &["latex"], &["tex", "ltx"]),
    (Format::Typst, &["typst"], &["typ"]),
    (Format::Org, &["org"], &["org"]),
    (Format::Man, &["man", "roff", "groff", "nroff", "troff"], &["man", "mdoc", "roff"]),
    (Format::Vue, &["vue"], &["vue"]),
    (Format::Svelte, &["svelte"], &["svelte"]),
    (Format::Astro, &["astro"], &["astro"]),
    (Format::Gettext, &["gettext"], &["pot"]),
    (Format::GettextTranslation, &["po"], &["po"]),
    (Format::Fluent, &["fluent"], &["ftl"]),
    (Format::Properties, &["properties", "java-properties", "jproperties"], &["properties"]),
    (Format::JsonMessages, &["json-messages"], &[]),
    (Format::Json, &["json"], &["json", "jsonc"]),
    (Format::Notebook, &["notebook", "jupyter"], &["ipynb"]),
    (
        Format::Code(Language::C),
        &[
            "c",
            "cpp",
            "c++",
            "objective-c",
            "objective-cpp",
            "objc",
            "cuda",
            "cuda-cpp",
            "protobuf",
        ],
        &["c", "h", "cc", "cpp", "cxx", "hh", "hpp", "hxx", "mm", "cu", "proto"],
    ),
    (Format::Code(Language::Clojure), &["clojure"], &["clj", "cljs", "cljc"]),
    (Format::Code(Language::CSharp), &["csharp"], &["cs"]),
    (Format::Code(Language::Css), &["css"], &["css"]),
    (Format::Code(Language::Dart), &["dart"], &["dart"]),
    (Format::Code(Language::Elixir), &["elixir"], &["ex", "exs"]),
    (Format::Code(Language::Erlang), &["erlang"], &["erl", "hrl", "escript"]),
    (Format::Code(Language::Gleam), &["gleam"], &["gleam"]),
    (Format::Code(Language::Go), &["go"], &["go"]),
    (Format::Code(Language::Haskell), &["haskell"], &["hs"]),
    (Format::Code(Language::Java), &["java", "groovy"], &["java", "groovy", "gradle"]),
    (
        Format::Code(Language::JavaScript),
        &["javascript", "typescript", "javascriptreact", "typescriptreact"],
        &["js", "jsx", "mjs", "cjs", "ts", "tsx", "mts", "cts"],
    ),
    (Format::Code(Language::Julia), &["julia"], &["jl"]),
    (Format::Code(Language::Kotlin), &["kotlin", "scala"], &["kt", "kts", "scala", "sbt"]),
    (Format::Code(Language::Lua), &["lua"], &["lua"]),
    (Format::Code(Language::Make), &["make", "makefile", "dockerfile"], &["mk", "cmake"]),
    (Format::Code(Language::Nix), &["nix"], &["nix"]),
    (Format::Code(Language::OCaml), &["ocaml", "ocaml.interface"], &["ml", "mli"]),
    (Format::Code(Language::Perl), &["perl"], &["pl", "pm"]),
    (Format::Code(Language::Php), &["php", "blade"], &["php", "phtml"]),
    (Format::Code(Language::PowerShell), &["powershell", "pwsh"], &["ps1", "psm1", "psd1"]),
    (Format::Code(Language::Python), &["python", "starlark"], &["py", "pyi", "pyx", "bzl"]),
    (Format::Code(Language::R), &["r"], &["r"]),
    (Format::Code(Language::Ruby), &["ruby"], &["rb", "rake", "gemspec"]),
    (Format::Code(Language::Rust), &["rust"], &["rs"]),
    (Format::Code(Language::Scss), &["scss"], &["scss", "less"]),
    (Format::Code(Language::Shell), &["shell", "shellscript"], &["sh", "bash", "zsh"]),
    (Format::Code(Language::Solidity), &["solidity"], &["sol"]),
    (Format::Code(Language::Sql), &["sql"], &["sql"]),
    (Format::Code(Language::Swift), &["swift"], &["swift"]),
    (Format::Code(Language::Terraform), &["terraform"], &["tf", "hcl"]),
    (Format::Code(Language::Toml), &["toml"], &["toml"]),
    (Format::Code(Language::Yaml), &["yaml"], &["yaml", "yml"]),
    (Format::Code(Language::Zig), &["zig"], &["zig"]),
];

/// Templates, which may make a web page or anything else.
#[rustfmt::skip]
pub(crate) const TEMPLATE_EXTENSIONS: &[&str] = &[
    "eex", "ejs", "erb", "gohtml", "handlebars", "hbs", "heex", "j2", "jinja", "jinja2", "liquid",
    "mustache", "njk", "rhtml", "twig",
];

/// Files that are plain text by custom when they have no extension.
const TEXT_FILES: &[&str] = &[
    "readme",
    "changelog",
    "changes",
    "contributing",
    "faq",
    "hacking",
    "install",
    "news",
    "todo",
];

const MAKE_FILES: &[&str] =
    &["makefile", "gnumakefile", "dockerfile", "containerfile", "cmakelists.txt"];

const DATA_FILES: &[&str] = &["requirements", "constraints", "robots."];

const COMMIT_FILES: &[&str] = &["commit_editmsg", "merge_msg", "squash_msg", "tag_editmsg"];

/// Whether the name ends in a section of the manual, as `ls.1` and `printf.3p` do.
fn is_named_as_manual(name: &str) -> bool {
    const SUFFIXES: &[&str] =
        &["", "x", "p", "m", "t", "pm", "ssl", "tcl", "type", "const", "head"];
    let Some((stem, section)) = name.rsplit_once('.') else { return false };
    let suffix = section.strip_prefix(|c: char| matches!(c, '1'..='9'));
    suffix.is_some_and(|suffix| SUFFIXES.contains(&suffix))
        && !stem.ends_with(".so")
        && !stem.contains(".so.")
}

impl Format {
    /// The format that a file's name implies, if it is one that holds prose. Where the text is at
    /// hand, [`Format::of_file`] knows better.
    pub fn from_path(path: &Path) -> Option<Format> {
        let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
        if COMMIT_FILES.contains(&name.as_str()) {
            return Some(Format::Commit);
        }
        if MAKE_FILES.contains(&name.as_str()) {
            return Some(Format::Code(Language::Make));
        }
        // Lists of packages and of crawlers' rules are text files, but not prose.
        if name.ends_with(".txt") && DATA_FILES.iter().any(|start| name.starts_with(start)) {
            return None;
        }
        if name.ends_with(".rst.txt") {
            return Some(Format::Rst);
        }
        // A lock file quotes the descriptions of other people's packages.
        if ["-lock.json", "-lock.yaml", ".lock.json", "shrinkwrap.json"]
            .iter()
            .any(|end| name.ends_with(end))
        {
            return None;
        }
        if is_named_as_manual(name.strip_suffix(".in").unwrap_or(&name)) {
            return Some(Format::Man);
        }
        match name.rsplit_once('.') {
            Some((_, "json" | "jsonc" | "arb")) if detect::is_english_locale(path) => {
                Some(Format::JsonMessages)
            }
            Some((_, "yaml" | "yml")) if detect::is_english_locale(path) => {
                Some(Format::CodeAndStrings(Language::Yaml))
            }
            Some((_, extension)) => Format::from_extension(extension),
            None => TEXT_FILES.contains(&name.as_str()).then_some(Format::Text),
        }
    }

    /// The format with this name, LSP language id or file extension, in any letter case. With
    /// `+strings` after it, it is that format [with strings](Format::with_strings).
    pub fn from_name(name: &str) -> Option<Format> {
        let name = name.to_ascii_lowercase();
        if name == OPAQUE {
            return Some(Format::Opaque);
        }
        if let Some(plain) =
            name.strip_suffix(STRINGS_SUFFIX).filter(|plain| !plain.ends_with(STRINGS_SUFFIX))
        {
            return Format::from_name(plain).map(Format::with_strings);
        }
        let named = FORMATS.iter().find(|(_, names, _)| names.contains(&name.as_str()));
        named.map(|&(format, ..)| format).or_else(|| Format::from_extension(&name))
    }

    /// The name that [`Format::from_name`] turns back into this format.
    pub fn name(self) -> &'static str {
        static WITH_STRINGS: LazyLock<Vec<String>> = LazyLock::new(|| {
            FORMATS.iter().map(|(_, names, _)| format!("{}{STRINGS_SUFFIX}", names[0])).collect()
        });
        let plain = self.without_strings();
        match FORMATS.iter().position(|(format, ..)| *format == plain) {
            Some(row) if plain == self => FORMATS[row].1[0],
            Some(row) => &WITH_STRINGS[row],
            None if self == Format::Opaque => OPAQUE,
            None => "text",
        }
    }

    /// The format that also reads those strings of source code that are sentences. Its name is
    /// that of the language and `+strings`. A format that is not source code stays as it is.
    pub fn with_strings(self) -> Format {
        match self {
            Format::Code(language) => Format::CodeAndStrings(language),
            other => other,
        }
    }

    /// Undoes [`Format::with_strings`].
    pub fn without_strings(self) -> Format {
        match self {
            Format::CodeAndStrings(language) => Format::Code(language),
            other => other,
        }
    }

    /// Every format that has prose, without strings.
    pub fn all() -> impl Iterator<Item = Format> {
        FORMATS.iter().map(|&(format, ..)| format)
    }

    fn from_extension(extension: &str) -> Option<Format> {
        let listed = FORMATS.iter().find(|(.., extensions)| extensions.contains(&extension));
        let as_template = TEMPLATE_EXTENSIONS.contains(&extension).then_some(Format::Html);
        listed.map(|&(format, ..)| format).or(as_template)
    }
}
