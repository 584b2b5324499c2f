//! DITA and DocBook, which the reader of HTML reads with other elements.

use super::elements::Element;
use super::{Languages, Reader, VALUE};
use crate::Role;
use crate::builder::Builder;
use crate::scan::{self, Lookahead, Masked};

pub fn read(source: &str, vocabulary: fn(&str) -> Element, out: &mut Builder) {
    let mut masked = Masked::new(source);
    let (mut from, mut lookahead) = (0, Lookahead::default());
    // HTML has neither sections of plain text nor declarations inside the document type.
    while let Some(at) = scan::find(source, from, "<!") {
        from = at + 2;
        let rest = &source[from..];
        if rest.starts_with("--") {
            from = lookahead.past(source, from, "-->").unwrap_or(from);
        } else if rest.starts_with("[CDATA[")
            && let Some(end) = lookahead.past(source, from, "]]>")
        {
            masked.replace(at..at + "<![CDATA[".len(), ' ');
            for (n, _) in source[from..end].match_indices(['<', '&']) {
                masked.replace(from + n..from + n + 1, VALUE);
            }
            masked.replace(end - "]]>".len()..end, ' ');
            from = end;
        } else if rest.starts_with("DOCTYPE")
            && rest.bytes().find(|byte| b"[<>".contains(byte)) == Some(b'[')
            && let Some(close) = lookahead.past(source, from, "]")
        {
            from = scan::past(source, close, ">");
            masked.replace(at..from, ' ');
        }
    }
    let (plain, mut languages) = (masked.finish(), Languages::default());
    Reader { vocabulary: Some(vocabulary), ..Reader::new(&plain, &mut languages, out) }.read();
}

fn local(name: &str) -> &str {
    name.rsplit(':').next().unwrap_or(name)
}

/// What an element of DITA 1.3 or 2.0 means. Most are blocks.
#[rustfmt::skip]
pub fn dita(name: &str) -> Element {
    match local(name) {
        "title" | "navtitle" | "searchtitle" | "glossterm" | "dt" | "pt" | "linktext" => {
            Element::Block(Role::Heading)
        }
        "li" | "sli" | "cmd" | "choice" => Element::Block(Role::ListItem),
        "entry" | "stentry" | "choption" | "chdesc" | "propvalue" | "propdesc" => {
            Element::Block(Role::Cell)
        }
        "codeblock" | "pre" | "screen" | "msgblock" | "syntaxdiagram" | "prolog" | "bookmeta"
        | "foreign" | "object" | "svg-container" | "equation-block" | "required-cleanup"
        | "unknown" | "proptype" => Element::Skipped,
        "indexterm" | "draft-comment" | "data" | "sup" | "sort-as" => Element::Hidden,
        "codeph" | "apiname" | "cmdname" | "filepath" | "keyword" | "menucascade" | "msgnum"
        | "msgph" | "option" | "parmname" | "synph" | "systemoutput" | "uicontrol" | "userinput"
        | "varname" | "wintitle" | "tt" | "tm" | "var" | "kwd" | "xmlelement" | "xmlatt" | "xmlpi"
        | "xmlnsname" | "textentity" | "parameterentity" | "numcharref" | "markupname" | "mathml"
        | "equation-inline" | "abbreviated-form" | "shortcut" | "state" | "hwcontrol" | "partno" => {
            Element::Code
        }
        "image" => Element::Object,
        "fn" => Element::Aside,
        "xref" => Element::Link,
        "b" | "i" | "u" | "em" | "strong" | "cite" | "q" | "term" => Element::Emphasis,
        "ph" | "text" | "sub" | "line-through" | "overline" => Element::Inline,
        _ => Element::Block(Role::Paragraph),
    }
}

/// What an element of DocBook 4 or 5 means. Most are blocks.
#[rustfmt::skip]
pub fn docbook(name: &str) -> Element {
    match local(name) {
        "title" | "subtitle" | "titleabbrev" | "bridgehead" | "term" | "refpurpose" => {
            Element::Block(Role::Heading)
        }
        "listitem" | "step" | "member" => Element::Block(Role::ListItem),
        "entry" | "td" | "th" | "seg" => Element::Block(Role::Cell),
        "programlisting" | "screen" | "literallayout" | "synopsis" | "cmdsynopsis" | "funcsynopsis"
        | "classsynopsis" | "methodsynopsis" | "fieldsynopsis" | "constructorsynopsis" | "address"
        | "productionset" | "author" | "authorgroup" | "editor" | "othercredit" | "copyright"
        | "publisher" | "legalnotice" | "biblioentry" | "bibliomixed" | "refmeta" | "refname"
        | "keywordset" | "svg" | "informalequation" | "authorinitials" | "attribution" => {
            Element::Skipped
        }
        "indexterm" | "remark" | "anchor" | "footnoteref" | "superscript" | "co" => Element::Hidden,
        "code" | "literal" | "command" | "filename" | "option" | "parameter" | "replaceable"
        | "function" | "varname" | "envar" | "constant" | "classname" | "methodname" | "type"
        | "interfacename" | "exceptionname" | "structname" | "structfield" | "symbol" | "token"
        | "property" | "returnvalue" | "errorcode" | "errorname" | "errortext" | "errortype"
        | "userinput" | "computeroutput" | "prompt" | "systemitem" | "package" | "application"
        | "productname" | "productnumber" | "trademark" | "database" | "hardware" | "tag" | "sgmltag"
        | "markup" | "uri" | "email" | "guibutton" | "guiicon" | "guilabel" | "guimenu"
        | "guimenuitem" | "guisubmenu" | "menuchoice" | "keycap" | "keycode" | "keycombo" | "keysym"
        | "mousebutton" | "shortcut" | "citerefentry" | "citation" | "inlineequation" | "math"
        | "mathphrase" | "inlinemediaobject" | "inlinegraphic" | "foreignphrase" | "wordasword"
        | "personname" | "firstname" | "surname" | "orgname" | "optional" | "nonterminal"
        | "ooclass" | "modifier" | "date" => Element::Code,
        "footnote" => Element::Aside,
        "link" | "ulink" | "olink" | "xref" | "biblioref" => Element::Link,
        "emphasis" | "firstterm" | "glossterm" | "quote" | "citetitle" => Element::Emphasis,
        "phrase" | "abbrev" | "acronym" | "subscript" | "accel" | "action" | "interface"
        | "jobtitle" | "termdef" => Element::Inline,
        "sbr" => Element::LineBreak,
        _ => Element::Block(Role::Paragraph),
    }
}
