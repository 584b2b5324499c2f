//! Tells prose from code where no markup does.

/// How many of a text's space-separated chunks are plain words.
struct Tally {
    chunks: usize,
    words: usize,
    longest_run: usize,
}

impl Tally {
    fn of(text: &str) -> Tally {
        let mut tally = Tally { chunks: 0, words: 0, longest_run: 0 };
        let (mut run, mut in_backticks) = (0, false);
        for chunk in text.split_ascii_whitespace() {
            if in_backticks || chunk.contains('`') {
                let marks = chunk.as_bytes().chunk_by(|a, b| a == b).filter(|run| run[0] == b'`');
                in_backticks ^= marks.count() % 2 == 1;
                continue;
            }
            let is_word = plain_word(chunk).is_some();
            run = if is_word { run + 1 } else { 0 };
            tally.chunks += 1;
            tally.words += usize::from(is_word);
            tally.longest_run = tally.longest_run.max(run);
        }
        tally
    }
}

/// The chunk without the punctuation around it, if that leaves a word.
pub fn plain_word(chunk: &str) -> Option<&str> {
    let word = chunk.trim_start_matches(['(', '[', '"', '*', '“']);
    let word = word.trim_end_matches([')', ']', '"', '*', '”', '.', ',', ':', ';', '!', '?']);
    let is_word = word.starts_with(char::is_alphabetic)
        && word.chars().all(|c| c.is_alphabetic() || matches!(c, '\'' | '’' | '-'));
    is_word.then_some(word)
}

/// Whether a text that stands where code is expected is clearly prose.
pub fn is_prose(text: &str) -> bool {
    let tally = Tally::of(text);
    tally.longest_run >= 4
        && tally.words * 10 >= tally.chunks * 7
        && !text.lines().any(|line| is_code(line.trim()))
}

/// Whether a trimmed line that stands where prose is expected is clearly code.
pub fn is_code(line: &str) -> bool {
    const PROMPTS: &[&str] = &["$ ", ">>>", "#!", "#include", "#define", "#if", "#endif", "#["];
    const KEYWORDS: &[&str] = &[
        "class ", "const ", "def ", "elif ", "else", "except", "fn ", "for ", "from ", "func ",
        "if ", "import ", "let ", "pub ", "return", "try", "use ", "var ", "while ", "with ",
    ];
    const OPERATORS: &[&str] = &[" = ", " == ", " != ", " += ", " := ", " => ", " && ", " || "];
    if PROMPTS.iter().any(|prompt| line.starts_with(prompt)) || line.ends_with('{') {
        return true;
    }
    let has_keyword = || KEYWORDS.iter().any(|keyword| line.starts_with(keyword));
    let has_operator = || {
        line.contains(['=', '&', '|']) && OPERATORS.iter().any(|operator| line.contains(operator))
    };
    let has_call = || {
        let is_name = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '!';
        line.match_indices('(').any(|(at, _)| line[..at].ends_with(is_name))
    };
    let is_import = || {
        let mut words = line.split(' ');
        match words.next() {
            Some("import") => words.count() == 1 || line.contains(" as ") || line.contains('\''),
            Some("from") => words.nth(1) == Some("import"),
            _ => false,
        }
    };
    let most_words_in_a_row = match line.as_bytes().last() {
        _ if is_import() => return true,
        Some(b'.') => return false,
        Some(b';') if has_keyword() || has_call() || has_operator() || line.contains('_') => 4,
        Some(b';' | b'}') => 2,
        Some(b':') if has_keyword() && (has_call() || has_operator() || line.contains('_')) => 4,
        Some(b')' | b'(' | b',') if has_call() => 1,
        _ if has_operator() => 2,
        _ => return false,
    };
    !line.contains('`') && Tally::of(line).longest_run <= most_words_in_a_row
}

/// Whether a trimmed line is a rule, or part of a table or a drawing.
pub fn is_drawing(line: &str) -> bool {
    let is_stroke = |c: char| "-=+|*#~_/\\^<>".contains(c) || ('─'..='▟').contains(&c);
    line.starts_with(is_stroke)
        && (line.starts_with(['|', '│', '├', '└', '║'])
            || (line.len() > 2 && line.chars().all(|c| is_stroke(c) || c == ' ')))
}

/// Whether the word is one that sentences are full of, and commands are not.
#[rustfmt::skip]
pub fn is_function_word(word: &str) -> bool {
    const WORDS: &[&str] = &[
        "a", "an", "and", "are", "as", "at", "be", "been", "but", "by", "can", "cannot", "could", "for",
        "from", "has", "have", "if", "in", "is", "it", "its", "must", "no", "not", "of", "on", "or",
        "please", "should", "than", "that", "the", "then", "these", "this", "to", "was", "we", "were",
        "when", "which", "will", "with", "you", "your",
    ];
    WORDS.iter().any(|known| known.eq_ignore_ascii_case(word))
}

/// Whether a trimmed line is a command for a shell. Where one `is_expected`, as after a colon, it
/// needs no option or known program to show it.
pub fn is_command(line: &str, is_expected: bool) -> bool {
    #[rustfmt::skip]
    const PROGRAMS: &[&str] = &[
        "apt", "apt-get", "bash", "brew", "cargo", "cd", "chmod", "cmake", "conda", "cp", "curl",
        "docker", "echo", "gcc", "gem", "git", "grep", "helm", "kubectl", "ls", "mkdir", "mv", "npm",
        "npx", "pip", "pip3", "pnpm", "python", "python3", "rm", "rustup", "sed", "sh", "ssh", "sudo",
        "systemctl", "tar", "uv", "wget", "yarn",
    ];
    let chunks = || line.split_ascii_whitespace();
    let Some(program) = chunks().next() else { return false };
    let is_shell = |chunk: &str| {
        (chunk.starts_with('-') && chunk.trim_start_matches('-').starts_with(char::is_alphabetic))
            || chunk.starts_with(['$', '/', '~'])
            || chunk.starts_with("./")
            || matches!(chunk, "|" | "&&" | "\\")
            || (chunk.len() > 2 && chunk.contains('='))
    };
    let may_be_program = (program.starts_with(|c: char| c.is_ascii_lowercase())
        || is_shell(program))
        && !program.starts_with('-')
        && !program.ends_with([':', ',']);
    let ends_sentence = line.ends_with(['.', '?', '!', ',']) && !line.ends_with(" .");
    if !may_be_program || ends_sentence {
        return false;
    }
    // A quoted argument or a comment may well be a sentence.
    let unquoted = chunks().take_while(|chunk| !chunk.starts_with(['"', '\'', '#']));
    match unquoted.filter(|chunk| is_function_word(chunk)).count() {
        0 => is_expected || PROGRAMS.contains(&program) || chunks().any(is_shell),
        1 => PROGRAMS.contains(&program) && (is_expected || chunks().any(is_shell)),
        _ => false,
    }
}
