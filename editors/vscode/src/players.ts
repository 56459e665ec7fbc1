// The open players: those beside a song's text, and those that stand for a MIDI file.

import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

import { Player } from "./player";
import type { Midic } from "./program";

const KEEPS_PLAYING = { retainContextWhenHidden: true };

export class Players implements vscode.CustomReadonlyEditorProvider {
  private readonly open = new Set<Player>();
  private readonly registration: vscode.Disposable;

  constructor(
    private readonly midic: Midic,
    private readonly home: vscode.Uri,
  ) {
    const options = { webviewOptions: KEEPS_PLAYING };
    this.registration = vscode.window.registerCustomEditorProvider("midic.player", this, options);
  }

  get active(): Player | undefined {
    return [...this.open].find(({ panel }) => panel.active);
  }

  /** A file that a song includes is heard in that song's player. */
  playing(file: vscode.Uri): Player | undefined {
    return [...this.open].find((each) => each.hasFile(file));
  }

  async play(
    song: vscode.Uri,
    cursor: vscode.Position | undefined,
    fromCursor: boolean,
  ): Promise<void> {
    const program = await this.midic.find();
    if (!program) return;
    let player = this.playing(song);
    if (!player) {
      const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
      const title = `Play ${path.basename(song.fsPath)}`;
      player = this.add(
        program,
        song,
        vscode.window.createWebviewPanel("midic.play", title, beside, KEEPS_PLAYING),
      );
    }
    if (!player.panel.visible) player.panel.reveal(undefined, true);
    await player.play(song, cursor, fromCursor);
  }

  openCustomDocument(uri: vscode.Uri): vscode.CustomDocument {
    return { uri, dispose: () => undefined };
  }

  async resolveCustomEditor(
    { uri }: vscode.CustomDocument,
    panel: vscode.WebviewPanel,
  ): Promise<void> {
    let isClosed = false;
    panel.onDidDispose(() => (isClosed = true));
    const program = await this.midic.find();
    if (!program) return;
    if (uri.scheme === "file") {
      if (!isClosed) this.add(program, uri, panel);
      return;
    }
    // Such as a file's past in git.
    const data = await vscode.workspace.fs.readFile(uri);
    const folder = await mkdtemp(path.join(tmpdir(), "midic-"));
    const copy = path.join(folder, path.basename(uri.path));
    const remove = () => rm(folder, { recursive: true, force: true, maxRetries: 5 });
    await writeFile(copy, data);
    if (isClosed) return remove();
    this.add(program, vscode.Uri.file(copy), panel);
    panel.onDidDispose(remove);
  }

  private add(program: string, song: vscode.Uri, panel: vscode.WebviewPanel): Player {
    const server = this.midic.start(program, ["play", "--no-browser", song.fsPath]);
    const player = new Player(song, panel, server, vscode.Uri.joinPath(this.home, "media"));
    this.open.add(player);
    panel.onDidDispose(() => {
      this.open.delete(player);
      player.dispose();
    });
    return player;
  }

  dispose(): void {
    this.registration.dispose();
    for (const player of this.open) player.dispose();
  }
}
