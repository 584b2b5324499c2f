//! The formats that can be read, and how files and editors name them.

use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    Text,
    Markdown,
    Mdx,
    Rst,
    Html,
    /// A commit message, as git hands it to a hook or an editor.
    Commit,
}

/// Each format with its names, its own first, and its file extensions.
const FORMATS: &[(Format, &[&str], &[&str])] = &[
    (Format::Text, &["text", "plaintext", "plain"], &["txt", "text"]),
    (
        Format::Markdown,
        &["markdown", "gfm", "quarto", "pandoc"],
        &["md", "markdown", "mdown", "mkd", "mkdn", "qmd", "rmd"],
    ),
    (Format::Mdx, &["mdx", "markdown.mdx"], &["mdx"]),
    (Format::Rst, &["rst", "restructuredtext"], &["rst", "rest"]),
    (Format::Html, &["html"], &["html", "htm", "xhtml"]),
    (Format::Commit, &["commit", "git-commit", "gitcommit", "scminput", "jjdescription"], &[]),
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

const COMMIT_FILES: &[&str] = &["commit_editmsg", "merge_msg", "squash_msg", "tag_editmsg"];

impl Format {
    /// The format that a file's name implies, if it is one that holds prose.
    pub fn from_path(path: &Path) -> Option<Format> {
        let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
        if COMMIT_FILES.contains(&name.as_str()) {
            return Some(Format::Commit);
        }
        if name.ends_with(".rst.txt") {
            return Some(Format::Rst);
        }
        match name.rsplit_once('.') {
            Some((_, extension)) => Format::from_extension(extension),
            None => TEXT_FILES.contains(&name.as_str()).then_some(Format::Text),
        }
    }

    /// The format with this name, LSP language id or file extension, in any letter case.
    pub fn from_name(name: &str) -> Option<Format> {
        let name = name.to_ascii_lowercase();
        let named = FORMATS.iter().find(|(_, names, _)| names.contains(&name.as_str()));
        named.map(|&(format, ..)| format).or_else(|| Format::from_extension(&name))
    }

    /// The name that [`Format::from_name`] turns back into this format.
    pub fn name(self) -> &'static str {
        FORMATS.iter().find(|(format, ..)| *format == self).map_or("text", |(_, names, _)| names[0])
    }

    /// Every format.
    pub fn all() -> impl Iterator<Item = Format> {
        FORMATS.iter().map(|&(format, ..)| format)
    }

    fn from_extension(extension: &str) -> Option<Format> {
        let listed = FORMATS.iter().find(|(.., extensions)| extensions.contains(&extension));
        listed.map(|&(format, ..)| format)
    }
}
