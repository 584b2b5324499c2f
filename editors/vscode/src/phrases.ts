// Asks `gramd search` for phrases. This file knows nothing of VS Code.

import { execFile } from "node:child_process";
import type { Program } from "./program";

export interface Phrase {
  text: string;
  /** An estimate has none. */
  count?: number;
  /** From 0 to 1, among the phrases that match the query. */
  share?: number;
}

interface Answer {
  results: Phrase[];
  error?: { message: string };
}

const MOST_PHRASES = 30;
/** The longest phrase that the index counts. */
const MOST_WORDS = 5;
const PLAIN_WORDS = /^[\p{L}\p{N}'’ -]+$/u;

export const oneLine = (text: string): string => text.trim().replace(/\s+/g, " ");

/** A pattern stands for itself. Plain words also ask what else people write in the place of each. */
export function queriesFor(input: string): string[] {
  const query = oneLine(input);
  const words = query.split(" ");
  if (!PLAIN_WORDS.test(query) || words.length < 2 || words.length > MOST_WORDS) return [query];
  return [query, ...words.map((_, place) => words.with(place, "?").join(" "))];
}

/** The phrases that match the input come first. The others follow by how well their new word fits its place. */
export async function findPhrases(program: Program, input: string, signal?: AbortSignal): Promise<Phrase[]> {
  const [asked, ...nearby] = await search(program, queriesFor(input), signal);
  if (asked?.error) throw new Error(asked.error.message);
  const counted = nearby.flatMap(({ results }) => results.filter(({ count }) => count !== undefined));
  counted.sort((a, b) => (b.share ?? 0) - (a.share ?? 0));
  const all = [...(asked?.results ?? []), ...counted];
  return [...new Map(all.map((phrase) => [phrase.text, phrase])).values()].slice(0, MOST_PHRASES);
}

function search({ command, options }: Program, queries: string[], signal?: AbortSignal): Promise<Answer[]> {
  const args = ["search", "--format", "json", "--top", String(MOST_PHRASES)];
  return new Promise((resolve, reject) => {
    const child = execFile(command, args, { ...options, signal }, (failure, output, complaint) => {
      // A query with a mistake in it fails the command, but has an answer that explains it.
      const answers = parse(output);
      if (answers.length === queries.length) resolve(answers);
      else reject(new Error(complaint.trim() || (failure?.message ?? "gramd gave no answer")));
    });
    // If gramd stops reading, its exit tells why.
    child.stdin?.on("error", () => undefined).end(`${queries.join("\n")}\n`);
  });
}

function parse(output: string): Answer[] {
  try {
    return output.trim().split("\n").map((line) => JSON.parse(line) as Answer);
  } catch {
    return [];
  }
}

/** What takes the place of the selection: the phrase, with the selection's capitals and outer spaces. */
export function inPlaceOf(selected: string, phrase: string): string {
  const written = selected.trim();
  if (!written) return selected + phrase;
  const [first = "", ...rest] = written.split(/\s+/);
  // The first word's capital may belong to the sentence, so it stays at the start.
  const spellings = new Map(rest.map((word) => [word.toLowerCase(), word]));
  const respell = (word: string, place: number) =>
    place === 0 && word.toLowerCase() === first.toLowerCase() ? first : (spellings.get(word.toLowerCase()) ?? word);
  let text = phrase.split(" ").map(respell).join(" ");
  if (/^\p{Lu}/u.test(first) && !/^I\b/.test(first)) text = text.replace(/^./u, (letter) => letter.toUpperCase());
  return selected.replace(written, () => text);
}
