// The list of phrases. It starts from the selection, and the chosen phrase takes its place.

import { type QuickPickItem, window, workspace } from "vscode";
import { reportFailure } from "./help";
import { findPhrases, inPlaceOf, oneLine, type Phrase } from "./phrases";
import type { Program } from "./program";
import { messageOf, withoutIcons } from "./text";
import { programForWorkspace } from "./workspace";

const PAUSE_MS = 120;

/** One without a phrase is a remark. */
interface Item extends QuickPickItem {
  phrase?: string;
}

const remark = (text: string): Item => ({ label: `$(info) ${withoutIcons(oneLine(text))}`, alwaysShow: true });

function item({ text, count }: Phrase): Item {
  const description = count?.toLocaleString("en") ?? "estimated";
  return { phrase: text, label: withoutIcons(text), description, alwaysShow: true };
}

export async function searchSelection(): Promise<void> {
  let program: Program;
  try {
    program = programForWorkspace();
  } catch (error) {
    return reportFailure(error);
  }
  const editor = window.activeTextEditor;
  if (!editor) {
    await choosePhrase(program, "");
    return;
  }
  const { document, selection } = editor;
  const { version } = document;
  const selected = document.getText(selection);
  // A search takes its index from the settings of the working directory.
  const folder = workspace.isTrusted ? workspace.getWorkspaceFolder(document.uri) : undefined;
  if (folder) program.options.cwd = folder.uri.fsPath;

  const phrase = await choosePhrase(program, oneLine(selected));
  if (phrase === undefined) return;
  const isUnchanged = document.version === version && window.visibleTextEditors.includes(editor);
  const isReplaced =
    isUnchanged &&
    (await editor.edit((edit) => {
      edit.replace(selection, inPlaceOf(selected, phrase));
    }));
  if (!isReplaced) void window.showWarningMessage("The phrase was not inserted: the text has changed or is read-only.");
}

function choosePhrase(program: Program, start: string): Promise<string | undefined> {
  const list = window.createQuickPick<Item>();
  list.title = "Use ? for a word, ... for any words, [ a b ] for options and #word for synonyms";
  list.placeholder = "waiting ? a response";
  list.value = start;
  let latest = new AbortController();
  let timer: NodeJS.Timeout | undefined;

  async function search(input: string, signal: AbortSignal): Promise<void> {
    let items: Item[] = [];
    try {
      if (input.trim()) {
        const phrases = await findPhrases(program, input, signal);
        items = phrases.length ? phrases.map(item) : [remark("No phrase matches. Try fewer words, or a ? for one.")];
      }
    } catch (error) {
      items = [remark(messageOf(error))];
    }
    if (signal.aborted) return;
    list.items = items;
    list.busy = false;
  }

  function cancel(): void {
    clearTimeout(timer);
    latest.abort();
  }

  function searchSoon(input: string): void {
    cancel();
    const { signal } = (latest = new AbortController());
    list.busy = true;
    timer = setTimeout(() => void search(input, signal), PAUSE_MS);
  }

  return new Promise((resolve) => {
    list.onDidChangeValue(searchSoon);
    list.onDidAccept(() => {
      const phrase = list.selectedItems[0]?.phrase;
      // While it is busy, the list still shows the phrases of an earlier input.
      if (phrase === undefined || list.busy) return;
      resolve(phrase);
      list.hide();
    });
    list.onDidHide(() => {
      cancel();
      list.dispose();
      resolve(undefined);
    });
    list.show();
    searchSoon(start);
  });
}
