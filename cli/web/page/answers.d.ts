// What the routes in ../src/page.rs answer. Offsets are in UTF-16 units.

export interface Span {
  start: number;
  end: number;
}

export interface Evidence {
  phrase: string;
  count: number;
}

export interface Finding extends Span {
  text: string;
  message: string;
  replacements: string[];
  confidence: number;
  /** Whether "Fix all" applies it. */
  fixable: boolean;
  /** Why it is left to the writer, unless that is for want of confidence or of a replacement. */
  fix_note: string | null;
  evidence: Evidence[];
}

export interface Report {
  findings: Finding[];
  words: number;
  /** The languages of the passages that were not checked. */
  skipped: string[];
  complete: boolean;
  problems: string[];
}

export interface Phrase {
  text: string;
  highlights?: [number, number][];
  estimated?: boolean;
  count?: number;
  share?: number;
  /** An order of words has this in place of the last three. It is a log10. */
  score?: number;
}

export interface Phrases {
  results: Phrase[];
  note?: string;
  lacks_language_model?: true;
  error?: Span & { message: string };
}
