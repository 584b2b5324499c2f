// The ABI of gramd plugins. Generated from plugin-api/src/abi.rs.
//
// It only ever grows: fields are appended to structs, functions to GramdHost, and new values to the constants.
// A struct begins with its size or comes with a stride, so each side knows which fields the other has.
// In the comments, names are given without their Gramd or GRAMD_ prefix.

#ifndef GRAMD_H
#define GRAMD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

// The ABI's version. Appending does not change it.
#define GRAMD_ABI_VERSION 1

// The call succeeded.
#define GRAMD_STATUS_OK 0

// The plugin is at fault. The host sets it aside for this request, and says that the result is incomplete.
#define GRAMD_STATUS_FAILED 1

// A word that no index or dictionary has.
#define GRAMD_ID_UNKNOWN 0

// The place before a sentence's first token.
#define GRAMD_ID_START 1

// The place after a sentence's last token.
#define GRAMD_ID_END 2

// In a pattern: any one word.
#define GRAMD_ID_ANY 4294967295

// No hypothesis, as there is no language model.
#define GRAMD_HYPOTHESIS_NONE 0

// A hypothesis begins a sentence.
#define GRAMD_START_SENTENCE 0

// A hypothesis begins anywhere in a sentence.
#define GRAMD_START_PHRASE 1

// A singular or mass noun.
#define GRAMD_TAG_NOUN (1 << 0)

#define GRAMD_TAG_NOUN_PLURAL (1 << 1)

// A verb's plain form.
#define GRAMD_TAG_VERB (1 << 2)

// A verb's third person singular.
#define GRAMD_TAG_VERB_S (1 << 3)

#define GRAMD_TAG_VERB_PAST (1 << 4)

#define GRAMD_TAG_VERB_PARTICIPLE (1 << 5)

#define GRAMD_TAG_VERB_ING (1 << 6)

#define GRAMD_TAG_ADJECTIVE (1 << 7)

#define GRAMD_TAG_COMPARATIVE (1 << 8)

#define GRAMD_TAG_SUPERLATIVE (1 << 9)

#define GRAMD_TAG_ADVERB (1 << 10)

#define GRAMD_TAG_PROPER_NOUN (1 << 11)

#define GRAMD_TAG_DETERMINER (1 << 12)

#define GRAMD_TAG_PRONOUN (1 << 13)

#define GRAMD_TAG_PREPOSITION (1 << 14)

#define GRAMD_TAG_CONJUNCTION (1 << 15)

// A form of be, have or do.
#define GRAMD_TAG_AUXILIARY (1 << 16)

#define GRAMD_TAG_MODAL (1 << 17)

#define GRAMD_TAG_NUMERAL (1 << 18)

#define GRAMD_TAG_INTERJECTION (1 << 19)

#define GRAMD_TAG_CONTRACTION (1 << 20)

#define GRAMD_TAG_POSSESSIVE (1 << 21)

// In a dictionary of ordinary words.
#define GRAMD_WORD_DICTIONARY (1 << 0)

// A technical term in wide use.
#define GRAMD_WORD_TERM (1 << 1)

// Only ever a name.
#define GRAMD_WORD_NAME (1 << 2)

#define GRAMD_WORD_ABBREVIATION (1 << 3)

// A spelling that is American only.
#define GRAMD_WORD_US (1 << 4)

// A spelling that is British only.
#define GRAMD_WORD_GB (1 << 5)

// On a public list of misspellings.
#define GRAMD_WORD_MISSPELLING (1 << 6)

// Spoken with a vowel first. A word has both sound flags if usage varies, and neither if nobody knows.
#define GRAMD_WORD_VOWEL_SOUND (1 << 7)

#define GRAMD_WORD_CONSONANT_SOUND (1 << 8)

// Correct, but never to be suggested.
#define GRAMD_WORD_OFFENSIVE (1 << 9)

// Correctly spelled: a dictionary word, term, name or abbreviation, or a word of one of the user's indexes.
#define GRAMD_WORD_KNOWN (1 << 16)

// The word's other inflections.
#define GRAMD_RELATION_FORMS 0

// Words of the same root and another class: quick, quickly.
#define GRAMD_RELATION_DERIVED 1

#define GRAMD_RELATION_HOMOPHONES 2

// Its spellings in other dialects.
#define GRAMD_RELATION_VARIANTS 3

#define GRAMD_KIND_WORD 0

#define GRAMD_KIND_NUMBER 1

#define GRAMD_KIND_PUNCTUATION 2

// Inline code, a path, an identifier or maths.
#define GRAMD_KIND_CODE 3

#define GRAMD_KIND_URL 4

#define GRAMD_CASE_LOWER 0

#define GRAMD_CASE_TITLE 1

#define GRAMD_CASE_UPPER 2

#define GRAMD_CASE_MIXED 3

#define GRAMD_TOKEN_SPACE_BEFORE (1 << 0)

// The source between this token and the one before holds more than white space.
#define GRAMD_TOKEN_MARKUP_BEFORE (1 << 1)

#define GRAMD_TOKEN_IN_LINK (1 << 2)

#define GRAMD_TOKEN_EMPHASIZED (1 << 3)

// On the user's word list.
#define GRAMD_TOKEN_ACCEPTED (1 << 4)

// A known or accepted word, or the possessive of one.
#define GRAMD_TOKEN_KNOWN (1 << 5)

// The token fits its context so well that a speculative edit of it is not worth proposing.
#define GRAMD_TOKEN_ATTESTED (1 << 6)

// The same for an insertion before the token.
#define GRAMD_TOKEN_GAP_ATTESTED (1 << 7)

#define GRAMD_ROLE_PARAGRAPH 0

#define GRAMD_ROLE_HEADING 1

#define GRAMD_ROLE_LIST_ITEM 2

#define GRAMD_ROLE_CELL 3

#define GRAMD_ROLE_COMMENT 4

// The first line of a commit message.
#define GRAMD_ROLE_SUBJECT 5

// The block is in a list item.
#define GRAMD_BLOCK_IN_LIST (1 << 0)

// The block is in a block quotation.
#define GRAMD_BLOCK_IN_QUOTATION (1 << 1)

// The block is not the first in its list item or block quotation.
#define GRAMD_BLOCK_CONTINUED (1 << 2)

// The block is a cell of a table's header.
#define GRAMD_BLOCK_TABLE_HEADER (1 << 3)

// The block describes an image, or is the value of some other attribute.
#define GRAMD_BLOCK_ATTRIBUTE (1 << 4)

// The block is a title or description in a page's front matter.
#define GRAMD_BLOCK_FRONT_MATTER (1 << 5)

// The block has a sentence that is not English. Only set in the document stage.
#define GRAMD_BLOCK_FOREIGN (1 << 6)

// In place of a block's number: the passage's `source`.
#define GRAMD_SOURCE_BLOCK 4294967295

// The finding's confidence decides how it is shown, and whether it blocks.
#define GRAMD_SEVERITY_NONE 0

// Advice, which blocks nothing.
#define GRAMD_SEVERITY_SUGGESTION 1

// Weightier advice, which blocks nothing either.
#define GRAMD_SEVERITY_WARNING 2

// The finding stops a commit and fails a check.
#define GRAMD_SEVERITY_ERROR 3

#define GRAMD_LEVEL_DEFAULT 0

#define GRAMD_LEVEL_PICKY 1

#define GRAMD_DIALECT_ANY 0

#define GRAMD_DIALECT_US 1

#define GRAMD_DIALECT_GB 2

#define GRAMD_DIALECT_CA 3

#define GRAMD_DIALECT_AU 4

// The check runs on English sentences, after the language stage.
#define GRAMD_STAGE_PROSE 0

// The same, and also on sentences in any language for which the user has an index.
#define GRAMD_STAGE_ANY_PROSE 1

// The check runs first, on all sentences, and marks those that are not English.
#define GRAMD_STAGE_LANGUAGE 2

// The check gets whole blocks in any language, as they are written, with their text and place. It can only report.
#define GRAMD_STAGE_BLOCK 3

// The same, but last, and with all blocks of a document at once. Nothing that it says is remembered. A document with
// more than 2 MiB of prose comes in parts of that size.
#define GRAMD_STAGE_DOCUMENT 4

// The replacement's capitals stay as given. Otherwise they follow those of the text that it replaces.
#define GRAMD_EDIT_EXACT_CASE (1 << 0)

// Only at the level `picky`.
#define GRAMD_EDIT_PICKY (1 << 1)

// The finding has no replacement. Only for `report`.
#define GRAMD_EDIT_NO_REPLACEMENT (1 << 2)

// A list of known mistakes has this very one. The judge trusts it more, and repeating it does not make it a term.
#define GRAMD_EDIT_LISTED (1 << 3)

// The finding is about how one word is spelled. The user is offered to accept the word, and a word that no
// dictionary has is not reported if the project uses it as a term.
#define GRAMD_EDIT_SPELLING (1 << 4)

// The replacement is offered to the writer, but never applied without asking.
#define GRAMD_EDIT_MANUAL (1 << 5)

// Score by the main index and its layers alone.
#define GRAMD_SCORE_WORDS 0

// Score by all the host's models together.
#define GRAMD_SCORE_BLEND 1

// The host's side of one call into a plugin. It is valid until that call returns, and only on its thread.
typedef struct GramdCall GramdCall;

// Where a table is written as it is built.
typedef struct GramdSink GramdSink;

// Borrowed bytes with no terminator: UTF-8, except in tables. A null `ptr` means "none".
typedef struct GramdStr {
  const uint8_t *ptr;
  size_t len;
} GramdStr;

// A word, number, punctuation mark or placeholder.
typedef struct GramdToken {
  // As written; for a placeholder, its content.
  struct GramdStr text;
  // The form that indexes hold: lower case with straight apostrophes, or `<code>`, `<url>` or `<num>`.
  struct GramdStr key;
  // Byte offsets in the document.
  uint32_t start;
  uint32_t end;
  uint32_t id;
  // `TOKEN_*` bits.
  uint32_t flags;
  // `TAG_*` bits: all that the word can be, whatever its context.
  uint32_t tags;
  // `WORD_*` bits.
  uint32_t word_flags;
  // A `KIND_*` value.
  uint8_t kind;
  // A `CASE_*` value.
  uint8_t letter_case;
  // As in `WordInfo`.
  uint8_t rarity;
  // In the block and document stages: where it starts in its block's `text`. It has `text.len` bytes there.
  uint32_t offset;
} GramdToken;

typedef struct GramdSentence {
  // The first token. The others follow at intervals of `token_stride` bytes.
  const struct GramdToken *tokens;
  size_t token_count;
  size_t token_stride;
  // The same for all sentences of a paragraph.
  uint32_t paragraph;
  // A `ROLE_*` value.
  uint32_t role;
} GramdSentence;

// A paragraph, heading, list item, cell or comment.
typedef struct GramdBlock {
  // As a reader sees it: without markup, and with each end of a line as a line feed. Each byte of inline code, and
  // of a URL, is an asterisk.
  struct GramdStr text;
  // Its sentences in the passage. There is at least one.
  uint32_t first_sentence;
  uint32_t sentence_count;
  // A `ROLE_*` value.
  uint32_t role;
  // From 1 for the heading of a section. 0 for all else, captions and defined terms included.
  uint32_t heading_level;
  // `BLOCK_*` bits.
  uint32_t flags;
} GramdBlock;

// Some whole paragraphs of a document. Except in the document stage, what a check says of one must not depend on the
// others, as the host remembers it by paragraph.
typedef struct GramdPassage {
  size_t size;
  // The first sentence. The others follow at intervals of `sentence_stride` bytes.
  const struct GramdSentence *sentences;
  size_t sentence_count;
  size_t sentence_stride;
  // In the block and document stages: the first block. The others follow at intervals of `block_stride` bytes.
  const struct GramdBlock *blocks;
  size_t block_count;
  size_t block_stride;
  // In those stages: the name of the document's format, such as `markdown`.
  struct GramdStr format;
  // In those stages: the name of the document's file, without its folder. None if it has no name.
  struct GramdStr file_name;
  // In the document stage: the document with its markup and code, and with each end of a line as a line feed.
  struct GramdStr source;
} GramdPassage;

// Something that runs on documents.
typedef struct GramdCheck {
  size_t size;
  struct GramdStr name;
  // A `STAGE_*` value.
  uint32_t stage;
  // Passed to `run`.
  const void *data;
  // Called on several threads at once. Returns a `STATUS_*` value, and must not unwind.
  int32_t (*run)(const void *data, struct GramdCall *call, const struct GramdPassage *passage);
  // If not null, it is called at the start of each request. It may read options, declare kinds and warn, and it
  // returns false if the check has nothing to do under these settings. It must not unwind.
  bool (*prepare)(const void *data, struct GramdCall *call);
} GramdCheck;

// Something that answers a query.
typedef struct GramdCommand {
  size_t size;
  struct GramdStr name;
  // Passed to `run`.
  const void *data;
  // Adds at most `top` results. Called on several threads at once. Returns a `STATUS_*` value, and must not unwind.
  int32_t (*run)(const void *data, struct GramdCall *call, struct GramdStr input, size_t top);
} GramdCommand;

// What a library registers. It and all that it points to stay unchanged for as long as the process lives.
//
// Names are 1 to 64 lower-case ASCII letters, digits, hyphens and underscores.
typedef struct GramdPlugin {
  size_t size;
  uint32_t abi_version;
  struct GramdStr name;
  struct GramdStr version;
  const struct GramdCheck *const *checks;
  size_t check_count;
  const struct GramdCommand *const *commands;
  size_t command_count;
} GramdPlugin;

// What the request and the model are like.
typedef struct GramdContext {
  size_t size;
  // The model's language, as an ISO 639-1 code. Only English has tags, dictionaries and related words.
  struct GramdStr language;
  // Differs whenever word ids or counts do.
  uint64_t model_id;
  // The number of tokens that the main index and its layers were counted from.
  uint64_t total_tokens;
  // Word ids are below this. The main index's words come first, roughly by falling frequency.
  uint32_t vocabulary_size;
  // The length of the longest phrases counted.
  uint32_t order;
  // A `LEVEL_*` value.
  uint32_t level;
  // A `DIALECT_*` value.
  uint32_t dialect;
  // Differs whenever the plugin's options do, or the checks and kinds that are switched off.
  uint64_t options_id;
  // The same in all calls of one request, and never 0.
  uint64_t request_id;
} GramdContext;

typedef struct GramdWordInfo {
  // Set by the caller.
  size_t size;
  // In the main index and its layers.
  uint64_t count;
  // log10 of the word's share of the tokens there. Finite even if the count is 0.
  float frequency;
  // The same in everyday English, or `frequency` again if the host has no such figures.
  float general_frequency;
  // `TAG_*` bits.
  uint32_t tags;
  // `WORD_*` bits.
  uint32_t flags;
  // The same for words that are used alike. Below 65,536, and only meaningful within one model.
  uint32_t cluster;
  // From 10 for the commonest dictionary words to 95 for the most obscure; 0 if in no dictionary.
  uint32_t rarity;
} GramdWordInfo;

// The words scored so far. Opaque, free to copy, and valid for one call.
typedef struct GramdState {
  uint32_t opaque[64];
} GramdState;

// How well a word follows those before it. All scores are log10.
typedef struct GramdStep {
  // Set by the caller.
  size_t size;
  // What to rank by. Under `SCORE_WORDS` it is a probability, and the next three equal it.
  float score;
  // The probability by the main index and its layers.
  float words;
  // The probability by the model of everyday English.
  float general;
  // The probability by the models of word classes.
  float classes;
  // The length of the longest counted phrase that ends in the word.
  uint32_t order;
} GramdStep;

// Replaces `count` tokens from `first` on, in one sentence. A `count` of 0 inserts before `first`, which may then
// be one past the last token. An empty replacement deletes. The host adjusts spaces and capitals.
typedef struct GramdEdit {
  size_t size;
  // The sentence's place in the passage.
  uint32_t sentence;
  uint32_t first;
  uint32_t count;
  // `EDIT_*` bits.
  uint32_t flags;
  // The replacement as text.
  struct GramdStr text;
  // The replacement as word ids, which is faster. Used if `text` is empty.
  const uint32_t *words;
  size_t word_count;
  // The kind of slip, such as `agreement`. The check's name if empty.
  // The kinds `spelling`, `dialect` and `unknown` imply `EDIT_SPELLING`.
  struct GramdStr kind;
  // For the user. The host words one if it is empty, and adds the evidence.
  struct GramdStr message;
  // log10 of the chance that someone who meant the replacement writes this instead. 0 if not known.
  float likelihood;
  // The `http` or `https` address of a page that explains the finding.
  struct GramdStr link;
  // A `SEVERITY_*` value. A finding that has one is shown even where it overlaps another.
  uint32_t severity;
} GramdEdit;

// An edit that the host's tagger would make: `words` in place of `count` tokens from `first` on.
typedef struct GramdHint {
  // Set by the caller.
  size_t size;
  uint32_t first;
  uint32_t count;
  const uint32_t *words;
  size_t word_count;
} GramdHint;

// A finding on any bytes of a block's text.
typedef struct GramdFinding {
  size_t size;
  // The block's place in the passage, or `SOURCE_BLOCK`.
  uint32_t block;
  // `EDIT_PICKY` and `EDIT_MANUAL` bits.
  uint32_t flags;
  // Bytes of that block's text: whole characters, and at least one.
  size_t start;
  size_t end;
  // Best first. Each takes the place of those bytes as it is. The host drops them where they would harm markup.
  const struct GramdStr *replacements;
  size_t replacement_count;
  // The finding's own name, such as `Acme.Headings`. The check's name if empty.
  struct GramdStr kind;
  // For the user.
  struct GramdStr message;
  // As in `Edit`.
  struct GramdStr link;
  uint32_t severity;
} GramdFinding;

// Bytes of a document.
typedef struct GramdSpan {
  size_t start;
  size_t end;
} GramdSpan;

// What a token is in its sentence, as tags of the Penn Treebank: `NN`, `VBN`, `JJ` and so on. Code is `NN`.
typedef struct GramdPartOfSpeech {
  // Set by the caller.
  size_t size;
  // For a contraction or a possessive, that of its first word.
  struct GramdStr tag;
  // The second word of such a token, as written: `n't`, `'s`. Otherwise empty.
  struct GramdStr ending;
  // None if there is no ending.
  struct GramdStr ending_tag;
} GramdPartOfSpeech;

// What the host offers. The table lives as long as the process.
//
// Arguments are borrowed until the function returns. What the host returns is valid until the call into the plugin
// returns. Nothing is freed by the side that did not allocate it.
typedef struct GramdHost {
  size_t size;
  uint32_t abi_version;
  const struct GramdContext *(*context)(struct GramdCall *call);
  // The plugin's option at a dotted path such as `rules.0.message`, as text. None for a list or a table.
  struct GramdStr (*option)(struct GramdCall *call, struct GramdStr path);
  // The length of the list at that path, or 0.
  size_t (*option_count)(struct GramdCall *call, struct GramdStr path);
  // The id of a word in any letter case, or `ID_UNKNOWN`.
  uint32_t (*word_id)(struct GramdCall *call, struct GramdStr word);
  // The word as indexes hold it.
  struct GramdStr (*word_key)(struct GramdCall *call, uint32_t word);
  // The word with its usual capitals.
  struct GramdStr (*word_spelling)(struct GramdCall *call, uint32_t word);
  void (*word_info)(struct GramdCall *call, uint32_t word, struct GramdWordInfo *info);
  // Writes up to `capacity` words in a `RELATION_*` to this one, with the tag that each has as such, and
  // returns how many it wrote.
  size_t (*related)(struct GramdCall *call,
                    uint32_t word,
                    uint32_t relation,
                    uint32_t *words,
                    uint32_t *tags,
                    size_t capacity);
  // A synonym, which may be several words; none once `index` is past the last.
  struct GramdStr (*synonym)(struct GramdCall *call, uint32_t word, size_t index);
  // Splits plain text as documents are split. Writes up to `capacity` ids, and returns how many there are.
  size_t (*tokenize)(struct GramdCall *call, struct GramdStr text, uint32_t *words, size_t capacity);
  // How often the phrase was counted.
  uint64_t (*count)(struct GramdCall *call, const uint32_t *words, size_t length);
  // Visits the counted phrases that fit a pattern of ids and `ID_ANY`, commonest first, until `visit` returns
  // false. `visit` may call the host.
  void (*matches)(struct GramdCall *call,
                  const uint32_t *pattern,
                  size_t length,
                  bool (*visit)(void *data, const uint32_t *words, uint64_t count),
                  void *data);
  // log10 of the smoothed probability of `second` after `first`, by the main index.
  float (*bigram)(struct GramdCall *call, uint32_t first, uint32_t second);
  // Sets `state` to no words at all. Advancing it by `ID_START` begins a sentence, at no cost.
  void (*reset)(struct GramdCall *call, struct GramdState *state);
  // Scores the next word, by a `SCORE_*` method that stays the same for one state, and adds it to `state`.
  void (*advance)(struct GramdCall *call,
                  uint32_t method,
                  struct GramdState *state,
                  uint32_t word,
                  struct GramdStep *step);
  // A table derived from the model. `build` runs once for each name, model and build of the plugin, and passes
  // the bytes to `write`; the host stores them in the user's cache and maps them, aligned to 8 bytes.
  // `build` may call the host, but not `table`. None if `build` returned false.
  struct GramdStr (*table)(struct GramdCall *call,
                           struct GramdStr name,
                           bool (*build)(void *data, struct GramdSink *sink),
                           void *data);
  void (*write)(struct GramdSink *sink, struct GramdStr bytes);
  // In a check: offers an edit to the judge, which decides whether the user sees it.
  void (*propose)(struct GramdCall *call, const struct GramdEdit *edit);
  // In a check: reports a finding without the judge. `confidence` is from 0 to 1.
  void (*report)(struct GramdCall *call, const struct GramdEdit *edit, float confidence);
  // In a check: drops all checks' findings on these tokens.
  void (*ignore)(struct GramdCall *call, uint32_t sentence, uint32_t first, uint32_t count);
  // In the language stage: says which language a sentence is in, as an ISO 639-1 code.
  void (*mark_language)(struct GramdCall *call, uint32_t sentence, struct GramdStr language);
  // In a command: adds a result, best first. The next five functions add to the latest.
  void (*result)(struct GramdCall *call, struct GramdStr text);
  void (*result_integer)(struct GramdCall *call, struct GramdStr name, uint64_t value);
  void (*result_number)(struct GramdCall *call, struct GramdStr name, double value);
  void (*result_flag)(struct GramdCall *call, struct GramdStr name, bool value);
  void (*result_text)(struct GramdCall *call, struct GramdStr name, struct GramdStr value);
  // Marks bytes of the result's text as filled in or changed.
  void (*result_highlight)(struct GramdCall *call, size_t start, size_t end);
  // In a command: refuses the input, because of these bytes of it.
  void (*refuse)(struct GramdCall *call, struct GramdStr message, size_t start, size_t end);
  // Says why the call is about to return `STATUS_FAILED`.
  void (*fail)(struct GramdCall *call, struct GramdStr message);
  // How well a whole sentence, given without boundaries, hangs together: the sum of log10 of the probability of
  // each word's class, and of each gap being empty. It sees further than n-grams do, but knows nothing of meaning.
  // It costs about 10 microseconds a word, and is 0 in other languages than English.
  float (*grammaticality)(struct GramdCall *call, const uint32_t *words, size_t length);
  // In a check: fills in one of the tagger's edits of a sentence, or returns false once `index` is past the last.
  // The user sees none of them unless a check proposes it.
  //
  // There are none when a check first sees a paragraph. If the tagger then suspects an error there, each check gets
  // the paragraph once more, with only the suspected tokens and gaps not attested. Only proposals count that time.
  bool (*hint)(struct GramdCall *call, uint32_t sentence, size_t index, struct GramdHint *hint);
  // log10 of the chance that the tagger would change nothing in a whole sentence, given without boundaries.
  // It costs about 100 microseconds a word, and is 0 in other languages than English.
  float (*correctness)(struct GramdCall *call, const uint32_t *words, size_t length);
  // In the block and document stages: reports a finding on a block's text. Its confidence is 1.
  void (*report_text)(struct GramdCall *call, const struct GramdFinding *finding);
  // In those stages: where bytes of a block's text, or of `SOURCE_BLOCK`, are in the document.
  struct GramdSpan (*locate)(struct GramdCall *call, uint32_t block, size_t start, size_t end);
  // In `prepare`: makes a kind of finding known, so that settings can name it. A kind such as `Acme.Headings` also
  // answers to the part before its dot.
  void (*declare_kind)(struct GramdCall *call, struct GramdStr kind);
  // False if the settings switch this kind off. The host then drops its findings, so a check can save the work.
  bool (*wants_kind)(struct GramdCall *call, struct GramdStr kind);
  // In a check or its `prepare`: tells the user something, once in a request. If a part of the check did not run,
  // `is_incomplete` makes the result incomplete, and the other findings stand. Without it, warn from `prepare`:
  // the host does not show a check the paragraphs that it remembers.
  void (*warn)(struct GramdCall *call, struct GramdStr message, bool is_incomplete);
  // In a check: fills in a token's part of speech, taking its sentence for English. The first question about a
  // sentence has all of it tagged, which costs a few microseconds a word.
  void (*part_of_speech)(struct GramdCall *call,
                         uint32_t sentence,
                         uint32_t token,
                         struct GramdPartOfSpeech *part);
  // In a command: the empty text at a `START_*` place, as a hypothesis of the neural language model. The first
  // query that asks waits for that to load. `HYPOTHESIS_NONE` if the user has none, and always in a check.
  //
  // Hypotheses last until the call ends. The model reads pieces: common words, and parts of others. If a hypothesis
  // has more than 1,024 pieces, or more than 8,192 are read in a call, the host refuses the input.
  uint32_t (*hypothesis_start)(struct GramdCall *call, uint32_t place);
  // The hypothesis with a text after it, or with only the first `most_pieces` of the text. Each word should have a
  // space before it, the first too. This reads nothing.
  uint32_t (*hypothesis_extend)(struct GramdCall *call,
                                uint32_t hypothesis,
                                struct GramdStr text,
                                size_t most_pieces);
  // Writes log10 of the probability of each hypothesis, and returns how many pieces this call has had read so far.
  // It reads all but their last pieces, each once for all that share it. A piece costs about a millisecond, and
  // reading any costs ten at least, so pass many hypotheses at once.
  size_t (*hypothesis_scores)(struct GramdCall *call,
                              const uint32_t *hypotheses,
                              size_t length,
                              float *scores);
  // Writes up to `capacity` of the likeliest next words, best first and without their space, and returns how many it
  // wrote. Each is one piece, so some are only the first part of a word.
  size_t (*hypothesis_words)(struct GramdCall *call,
                             uint32_t hypothesis,
                             struct GramdStr *words,
                             size_t capacity);
  // In a command: says something of the results as a whole, such as that none of them is good.
  void (*note)(struct GramdCall *call, struct GramdStr text);
} GramdHost;

// The type of the function that every library exports, as `gramd_plugin_entry`. It may be called more than once,
// and returns null if the host is too old for the plugin.
typedef const struct GramdPlugin *(*GramdEntry)(const struct GramdHost *host);

// How the user's settings reach a plugin. Its texts stay unchanged for as long as the process lives.
typedef struct GramdAbout {
  // Set by the host.
  size_t size;
  // The kinds of slip that its edits name, between spaces. Settings can then name those as they name checks.
  struct GramdStr kinds;
  // The list among its options to which the host adds the user's `confusions`. None if it has no use for them.
  struct GramdStr confusions_option;
  // The same for `phrases`.
  struct GramdStr phrases_option;
} GramdAbout;

// The type of a function that a library may export, as `gramd_plugin_about`. It fills in the fields that it needs.
// A plugin without one takes over that of the bundled plugin which it hides, if any.
typedef void (*GramdDescribe)(struct GramdAbout *about);

#endif  /* GRAMD_H */

#ifndef GRAMD_HELPERS_H
#define GRAMD_HELPERS_H

#ifdef __cplusplus
extern "C"
#endif
__attribute__((visibility("default"))) const GramdPlugin *gramd_plugin_entry(const GramdHost *host);

#ifdef __cplusplus
extern "C"
#endif
__attribute__((visibility("default"))) void gramd_plugin_about(GramdAbout *about);

// Initializes a GramdStr from a string literal.
#define GRAMD_STR(literal) {(const uint8_t *)(literal), sizeof(literal) - 1}

static inline GramdStr gramd_str(const char *text) {
  GramdStr str = {(const uint8_t *)text, strlen(text)};
  return str;
}

static inline bool gramd_equals(GramdStr str, const char *text) {
  return str.ptr && str.len == strlen(text) && memcmp(str.ptr, text, str.len) == 0;
}

static inline const GramdSentence *gramd_sentence(const GramdPassage *passage, size_t index) {
  return (const GramdSentence *)((const char *)passage->sentences + index * passage->sentence_stride);
}

static inline const GramdBlock *gramd_block(const GramdPassage *passage, size_t index) {
  return (const GramdBlock *)((const char *)passage->blocks + index * passage->block_stride);
}

static inline const GramdToken *gramd_token(const GramdSentence *sentence, size_t index) {
  return (const GramdToken *)((const char *)sentence->tokens + index * sentence->token_stride);
}

#endif
