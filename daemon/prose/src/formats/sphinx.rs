//! The directives of docutils, Sphinx and their extensions, which reStructuredText and MyST share.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content {
    /// Prose, which may start on the directive's own line.
    Prose,
    /// Prose, below a title on the directive's own line.
    Titled,
    /// Prose, below arguments that are not.
    Body,
    Code,
    /// Words that the spelling extension accepts in the whole document.
    Words,
    Unknown,
}

/// The role with which the spelling extension accepts a word in the whole document.
pub const WORD_ROLE: &str = "spelling:word";

/// Roles whose words, as in `words <target>`, are a link's text.
pub const LINK_ROLES: &[&str] = &["ref", "doc", "pep", "rfc", "any", "term", "download"];

/// Options whose value is prose.
pub const PROSE_OPTIONS: &[&str] =
    &["alt", "caption", "description", "img-alt", "link-alt", "subtitle", "synopsis"];

/// What the directive with this name, which must be in lower case, holds.
#[rustfmt::skip]
pub fn content(name: &str) -> Content {
    match name {
        "attention" | "caution" | "danger" | "error" | "hint" | "important" | "impl-detail" | "note"
        | "seealso" | "tip" | "todo" | "warning" | "centered" => Content::Prose,
        "admonition" | "rubric" | "sidebar" | "topic" | "card" | "grid-item-card" | "dropdown"
        | "collapse" | "list-table" | "table" | "margin" | "aside" | "exercise" | "toggle"
        | "tab" | "tab-item" | "tabbed" | "group-tab" | "details" | "theorem" | "proof"
        | "exercise-start" => Content::Titled,
        _ if name.starts_with("prf:") => Content::Titled,
        "spelling" | "spelling:word-list" => Content::Words,
        "attribute" | "class" | "classmethod" | "cmdoption" | "confval" | "data" | "decorator"
        | "describe" | "envvar" | "exception" | "function" | "method" | "module" | "object"
        | "option" | "property" | "setting" | "staticmethod" | "type" | "deprecated"
        | "versionadded" | "versionchanged" | "versionremoved" | "version-added" | "version-changed"
        | "version-deprecated" | "version-removed" | "deprecated-removed" | "compound" | "container"
        | "div" | "epigraph" | "figure" | "figure-md" | "glossary" | "highlights" | "hlist" | "only"
        | "ifconfig" | "pull-quote" | "blockquote" | "header" | "footer" | "grid" | "grid-item"
        | "card-carousel" | "panels" | "tab-set" | "tabs" | "solution-start"
        | "button-link" | "button-ref" | "solution" | "rst-class" | "cssclass" => {
            Content::Body
        }
        "code" | "code-block" | "code-cell" | "code-tab" | "sourcecode" | "literalinclude"
        | "parsed-literal" | "include" | "raw" | "raw-cell" | "eval-rst" | "math" | "mermaid"
        | "graphviz" | "digraph" | "uml" | "plantuml" | "plot" | "toctree" | "csv-table" | "doctest"
        | "testcode" | "testoutput" | "testsetup" | "ipython" | "jupyter-execute" | "productionlist"
        | "index" | "bibliography" | "image" | "meta" | "prompt" | "terminal" | "tab-set-code" => {
            Content::Code
        }
        _ if name.starts_with("auto") => Content::Code,
        // A directive of a domain, such as `py:function`.
        _ if name.contains(':') && !name.contains(' ') => Content::Body,
        _ => Content::Unknown,
    }
}
