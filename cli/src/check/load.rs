//! Reads an input from the disk or from git, and decides its format.

use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use gramd_config::{Handling, Resolver};
use gramd_project::git::{Blobs, MessageRules};
use gramd_project::{Skip, format_of_found, format_of_named, or_opaque};
use gramd_prose::Format;
use gramd_protocol::MAX_DOCUMENT_BYTES;

use super::Args;
use super::changed::ChangedLines;
use super::input::{Choice, Earlier, Input, Loaded, Origin, Skipped, Source};

/// How much of a file is read to decide its format, when its name does not tell.
const HEAD_BYTES: usize = 8192;
/// One byte past the limit is enough to tell a huge binary file from a huge text.
const MOST_BYTES: usize = MAX_DOCUMENT_BYTES + 1;

pub struct Loader<'a> {
    pub args: &'a Args,
    pub resolver: &'a Resolver,
    pub blobs: Option<Blobs>,
}

impl Loader<'_> {
    pub fn load(&mut self, input: Input) -> Loaded {
        let (path, is_new) = (input.path.clone(), input.before.is_empty());
        self.read(input).and_then(|loaded| self.or_name(loaded, is_new)).unwrap_or_else(|error| {
            // An error in the settings names their file, and is the same for every document.
            Loaded::Failed(match error.downcast_ref::<gramd_config::Error>() {
                Some(error) => error.to_string(),
                None => format!("{}: {error:#}", path.display()),
            })
        })
    }

    /// Where identifiers are checked, the name of a file that is not read takes the place of its text.
    fn or_name(&mut self, loaded: Loaded, is_new: bool) -> Result<Loaded> {
        match loaded {
            Loaded::Skipped(Skipped {
                path,
                reason: Skip::Binary | Skip::UnknownFormat,
                is_unexpected: false,
            }) if is_new
                && (self.args.identifiers || self.resolver.handling_for(&path)?.identifiers) =>
            {
                let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
                self.read(Input::new(
                    path,
                    Choice::Known(Format::Opaque),
                    Origin::Given(name.into()),
                ))
            }
            other => Ok(other),
        }
    }

    fn read(&mut self, input: Input) -> Result<Loaded> {
        let subject = input.settings_of.as_ref().unwrap_or(&input.path);
        let mut handling = self.resolver.handling_for(subject)?;
        let is_named = !matches!(input.choice, Choice::Found { .. });
        let by_name = handling.format.or(Format::from_path(&input.path));
        handling.format = self.args.read_as.or(handling.format);
        handling.identifiers |= self.args.identifiers;
        handling.strings |= self.args.strings;
        handling.block_from = self.args.block_from.unwrap_or(handling.block_from);
        let skip = |reason, is_unexpected| {
            Ok(Loaded::Skipped(Skipped { path: input.path.clone(), reason, is_unexpected }))
        };

        if let Some(reason) = self.skip_unread(&input, &handling, by_name.is_some())? {
            return skip(reason, false);
        }
        let bytes = self.bytes(&input)?;
        let stored_len = bytes.len();
        let Some(content) = gramd_files::decode(bytes) else {
            // Many files besides manual pages end in a digit.
            let promises_text = by_name.is_some_and(|format| format != Format::Man);
            return skip(Skip::Binary, promises_text || is_named && handling.format.is_some());
        };
        let mut format = match self.format(&input, &content.text, &handling) {
            Ok(format) => format,
            Err(reason) => return skip(reason, is_named),
        };
        if content.is_garbled {
            return skip(Skip::UnknownEncoding, is_named || format != Format::Opaque);
        }
        let fits = stored_len.max(content.text.len()) <= MAX_DOCUMENT_BYTES;
        // A data set, or a notebook full of pictures, is no reason to fail a folder or a commit.
        if !fits
            && !is_named
            && matches!(
                format,
                Format::Json | Format::JsonMessages | Format::Notebook | Format::Opaque
            )
        {
            return skip(Skip::LargeData, true);
        }
        ensure!(
            fits,
            "over the document size limit of {} MiB; split it, or list it under `exclude`",
            MAX_DOCUMENT_BYTES >> 20
        );

        let mut blanked = None;
        if format == Format::Commit && Format::from_path(&input.path) == Some(Format::Commit) {
            let rules = MessageRules::in_folder(input.path.parent().unwrap_or(&input.path));
            blanked = Some(rules.without_comments(&content.text, true));
            format = Format::CommitVerbatim;
        }
        let mut earlier = self.earlier_texts(&input, &content.text)?;
        earlier.iter_mut().for_each(|it| it.truncate(it.floor_char_boundary(MAX_DOCUMENT_BYTES)));
        let changed = (!earlier.is_empty()).then(|| ChangedLines::new(&earlier, &content.text));
        let settings = self.resolver.settings_for(subject)?;
        let top = self.resolver.in_repository(subject).map(|(top, _)| top);
        let Input { path, origin, .. } = input;
        let source = Source {
            path,
            origin,
            format,
            content,
            blanked,
            settings,
            handling,
            top,
            changed,
            audit: None,
            earlier,
        };
        Ok(Loaded::Source(source.into()))
    }

    /// The reason to skip a file that was only come across, if it shows without reading all of it.
    fn skip_unread(
        &mut self,
        input: &Input,
        handling: &Handling,
        has_known_name: bool,
    ) -> Result<Option<Skip>> {
        let Choice::Found { is_executable } = input.choice else { return Ok(None) };
        let by_attributes = input.attributes.reason_to_skip();
        if by_attributes.is_some() || has_known_name {
            return Ok(by_attributes);
        }
        let may_show_in_text = is_executable || Format::may_show_in_text(&input.path);
        if !may_show_in_text && handling.format.is_none() && !handling.identifiers {
            return Ok(Some(Skip::UnknownFormat));
        }
        let head = match &input.origin {
            // A smudge filter may download gigabytes, so the work tree's copy has to tell.
            Origin::Staged(id) | Origin::Committed(id)
                if !(input.attributes.filtered && input.path.is_file()) =>
            {
                self.blobs()?.read(id, HEAD_BYTES)?
            }
            // Nothing says that a file which cannot be read would have been prose.
            _ if handling.format.is_none() => {
                read_file(&input.path, HEAD_BYTES).unwrap_or_default()
            }
            _ => read_file(&input.path, HEAD_BYTES)?,
        };
        Ok(match gramd_files::decode(head) {
            Some(head) => self.format(input, &head.text, handling).err(),
            None => Some(Skip::Binary),
        })
    }

    fn format(&self, input: &Input, text: &str, handling: &Handling) -> Result<Format, Skip> {
        let path = &input.path;
        let format = match (input.choice, self.args.read_as) {
            (Choice::Found { .. }, _) => format_of_found(path, text, handling, input.attributes),
            (Choice::Known(format), _) | (Choice::Named, Some(format)) => {
                Ok(if handling.strings { format.with_strings() } else { format })
            }
            (Choice::Named, None) => format_of_named(path, text, handling).or_else(|reason| {
                // Standard input is plain text under any unknown name.
                let is_given = matches!(input.origin, Origin::Given(_));
                let is_plain = Format::from_path(path).is_none() && !text.starts_with("#!");
                if is_given && is_plain { Ok(Format::Text) } else { Err(reason) }
            }),
        };
        or_opaque(format, path, text, handling)
    }

    /// The content as its author sees it, which git's filters may have changed in a blob.
    fn bytes(&mut self, input: &Input) -> Result<Vec<u8>> {
        let id = match &input.origin {
            Origin::File => return Ok(read_file(&input.path, MOST_BYTES)?),
            Origin::Given(bytes) => return Ok(bytes.clone()),
            Origin::Staged(id) | Origin::Committed(id) => id,
        };
        let bytes = self.blob(id, input)?;
        // A fix needs offsets into the work tree's file, and not every filter can be undone.
        let needs_work_tree = self.args.writes_fixes() || gramd_files::is_binary(&bytes);
        let is_converted = input.attributes.filtered || input.attributes.ident;
        if needs_work_tree && is_converted && self.blobs()?.is_in_work_tree(id, &input.path) {
            return Ok(read_file(&input.path, MOST_BYTES)?);
        }
        Ok(bytes)
    }

    fn blob(&mut self, id: &str, input: &Input) -> Result<Vec<u8>> {
        let meets_work_tree = self.args.writes_fixes() || matches!(input.origin, Origin::File);
        if input.attributes.filtered || input.attributes.reencoded && meets_work_tree {
            self.blobs()?.read_smudged(id, &input.path, MOST_BYTES)
        } else {
            self.blobs()?.read(id, MOST_BYTES)
        }
    }

    fn earlier_texts(&mut self, input: &Input, text: &str) -> Result<Vec<String>> {
        let mut texts = Vec::new();
        for earlier in &input.before {
            let id = match earlier {
                Earlier::Blob(id) => id,
                Earlier::Text(text) => {
                    texts.push(text.clone());
                    continue;
                }
            };
            let is_filtered = input.attributes.filtered;
            if is_filtered
                && matches!(input.origin, Origin::File)
                && self.blobs()?.is_in_work_tree(id, &input.path)
            {
                return Ok(vec![text.to_owned()]);
            }
            match self.blob(id, input) {
                Ok(bytes) => texts.extend(gramd_files::decode(bytes).map(|version| version.text)),
                // The filter may need a server for an old version. Without it, all lines are new.
                Err(_) if is_filtered => {}
                Err(error) => return Err(error),
            }
        }
        Ok(texts)
    }

    fn blobs(&mut self) -> Result<&mut Blobs> {
        self.blobs.as_mut().context("no repository")
    }
}

/// A named pipe is read like a file, as `gramd check <(command)` needs.
fn read_file(path: &Path, most: usize) -> std::io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let mut bytes = Vec::new();
    let expected = file.metadata()?.len().min(most as u64) as usize + 1;
    bytes.try_reserve_exact(expected).map_err(|_| ErrorKind::OutOfMemory)?;
    file.take(most as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}
