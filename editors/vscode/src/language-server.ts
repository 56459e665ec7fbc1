// Runs `midic lsp` once a document needs it, or once it has been installed.

import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { type Midic, complain, whyMissing, workingFolder } from "./program";

/** What the server knows of a song, as it is on disk. */
export interface SavedSong {
  inputs: string[];
  /** Empty unless the song is one tune of a book. */
  tune: string;
  title: string;
}

// Looking for the program costs next to nothing, but trying one starts Python.
const PAUSE_IF_MISSING = 2000;
const PAUSE_IF_FAILING = 10_000;

export class LanguageServer {
  private readonly selector: { language: string; scheme: string }[];
  private started: Promise<LanguageClient | undefined> | undefined;
  private nextTry: NodeJS.Timeout | undefined;
  private lastComplaint = "";

  constructor(
    private readonly midic: Midic,
    languages: string[],
  ) {
    this.selector = languages.flatMap((language) =>
      ["file", "untitled"].map((scheme) => ({ language, scheme })),
    );
  }

  startIfNeeded(after: Promise<void> = Promise.resolve()): void {
    if (
      vscode.workspace.textDocuments.some((document) =>
        vscode.languages.match(this.selector, document),
      )
    ) {
      this.started ??= after.then(() => this.start());
    }
  }

  restart(): void {
    this.lastComplaint = "";
    this.startIfNeeded(this.stop());
  }

  async stop(): Promise<void> {
    const started = this.started;
    this.started = undefined;
    const client = await started;
    clearTimeout(this.nextTry);
    await client?.dispose().catch(() => undefined);
  }

  /** Gives nothing if there is no server, or one that is too old to know. */
  async songAt(file: vscode.Uri, line: number): Promise<SavedSong | undefined> {
    const client = await (this.started ??= this.start());
    return client
      ?.sendRequest<SavedSong>("midic/songAt", { uri: file.toString(), line })
      .catch(() => undefined);
  }

  private async start(): Promise<LanguageClient | undefined> {
    const command = await this.midic.locate();
    if (!command) return this.tryLater(whyMissing(), PAUSE_IF_MISSING);
    // With no input it ends at once, or says what it lacks. The client would only say that it crashed.
    const trial = await this.midic.run(command, ["lsp"]);
    if (trial.status !== 0)
      return this.tryLater(trial.err || `${command} lsp does not start.`, PAUSE_IF_FAILING);
    const program = { command, args: ["lsp"], options: { cwd: workingFolder() } };
    const client = new LanguageClient("midic", "midic", program, {
      documentSelector: this.selector,
    });
    // The client shows its own failure.
    return client.start().then(
      () => client,
      () => undefined,
    );
  }

  private tryLater(complaint: string, pause: number): undefined {
    if (complaint !== this.lastComplaint) complain((this.lastComplaint = complaint));
    this.nextTry = setTimeout(() => this.startIfNeeded(this.stop()), pause);
  }
}
