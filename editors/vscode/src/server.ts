// Starts and stops `gramd lsp`, and shows in the language status whether it runs.

import { LanguageStatusSeverity, languages, window } from "vscode";
import { LanguageClient, MessageType, ShowMessageNotification, State } from "vscode-languageclient/node";
import { COMMIT_BOX, CommitBoxUris } from "./commitBox";
import { reportFailure } from "./help";
import { NotFound, type Program } from "./program";
import { messageOf, withoutLinks } from "./text";
import { programForWorkspace, settings } from "./workspace";

/** The server knows the formats and what gramd.toml adds to them, so it gets every file. */
const DOCUMENTS = [{ scheme: "file" }, { scheme: "untitled" }, { scheme: "vscode-notebook-cell" }, COMMIT_BOX];

export class Server {
  readonly log = window.createOutputChannel("gramd", { log: true });
  private readonly status = languages.createLanguageStatusItem("gramd", DOCUMENTS);
  private client: LanguageClient | undefined;
  /** Settles when all the starts and stops that were asked for are done. */
  private queue = Promise.resolve();

  constructor() {
    this.status.name = "gramd";
    this.status.command = { command: "gramd.restart", title: "Restart" };
  }

  restart(): Promise<void> {
    return (this.queue = this.queue.then(async () => {
      await this.stop();
      try {
        await this.start();
      } catch (error) {
        const failure = error instanceof NotFound ? error : new Error(`gramd did not start: ${messageOf(error)}`);
        this.log.error(failure.message);
        this.showStatus("is not running", LanguageStatusSeverity.Error);
        void reportFailure(failure);
      }
    }));
  }

  async close(): Promise<void> {
    await this.queue;
    await this.stop();
    this.status.dispose();
    this.log.dispose();
  }

  private async start(): Promise<void> {
    if (!settings().get("enable")) {
      this.showStatus("is switched off", LanguageStatusSeverity.Information);
      return;
    }
    const program = programForWorkspace();
    this.log.info(`Running ${program.command}`);
    const client = (this.client = this.clientFor(program));
    client.onNotification(ShowMessageNotification.type, ({ type, message }) => {
      const text = withoutLinks(message);
      void (type === MessageType.Error ? window.showErrorMessage(text) : window.showWarningMessage(text));
    });
    client.onDidChangeState(({ newState }) => {
      if (client !== this.client) return;
      if (newState === State.Running) this.showStatus("is running", LanguageStatusSeverity.Information);
      if (newState === State.Stopped) this.showStatus("is not running", LanguageStatusSeverity.Error);
    });
    await client.start();
  }

  private clientFor({ command, serverArgs, options }: Program): LanguageClient {
    const level = settings().get("level");
    const args = level === "default" || level === "picky" ? [...serverArgs, "--level", level] : serverArgs;
    return new LanguageClient(
      "gramd",
      "gramd",
      { command, args, options },
      {
        documentSelector: DOCUMENTS,
        initializationOptions: { crEndsLine: true },
        outputChannel: this.log,
        uriConverters: new CommitBoxUris(),
      },
    );
  }

  private async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    try {
      await client?.dispose();
    } catch (error) {
      this.log.warn(`The server did not stop in order: ${messageOf(error)}`);
    }
  }

  private showStatus(state: string, severity: LanguageStatusSeverity): void {
    this.status.text = `gramd ${state}`;
    this.status.severity = severity;
  }
}
