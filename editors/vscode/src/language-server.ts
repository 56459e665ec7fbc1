// Runs `midic lsp` once a document needs it.

import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { type Midic, complain, workingFolder } from "./program";

export class LanguageServer {
  private readonly selector: { language: string; scheme: string }[];
  private started: Promise<LanguageClient | undefined> | undefined;

  constructor(private readonly midic: Midic, languages: string[]) {
    this.selector = languages.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme })));
  }

  startIfNeeded(after: Promise<void> = Promise.resolve()): void {
    if (vscode.workspace.textDocuments.some((document) => vscode.languages.match(this.selector, document))) {
      this.started ??= after.then(() => this.start());
    }
  }

  restart(): void {
    this.startIfNeeded(this.stop());
  }

  async stop(): Promise<void> {
    const started = this.started;
    this.started = undefined;
    await (await started)?.dispose().catch(() => undefined);
  }

  private async start(): Promise<LanguageClient | undefined> {
    const command = await this.midic.find();
    if (!command) return undefined;
    // With no input it ends at once, or says what it lacks. The client would only say that it crashed.
    const trial = await this.midic.run(command, ["lsp"]);
    if (trial.status !== 0) {
      complain(trial.err || `${command} lsp does not start.`);
      return undefined;
    }
    const program = { command, args: ["lsp"], options: { cwd: workingFolder() } };
    const client = new LanguageClient("midic", "midic", program, { documentSelector: this.selector });
    // The client shows its own failure.
    return client.start().then(() => client, () => undefined);
  }
}
