// One panel, which frames the page of its own `midic play`.

import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { createInterface } from "node:readline";
import * as vscode from "vscode";

import { Lights, type Place, goTo, isSameFile } from "./places";
import { asPlainText } from "./program";

type FromThePage =
  | { type: "shown"; files: string[]; line: number }
  | { type: "sounding"; places: Place[] }
  | { type: "chosen"; place: Place };

const MOST_CHARACTERS_KEPT = 1000;

export class Player {
  /** Where the tune that it shows starts, in a book. */
  line = 0;
  private files: string[];
  private readonly lights = new Lights();
  private isOver = false;
  private markAsShown = () => {};
  private readonly shown = new Promise<void>((resolve) => (this.markAsShown = resolve));

  constructor(
    readonly song: vscode.Uri,
    readonly panel: vscode.WebviewPanel,
    private readonly server: ChildProcessWithoutNullStreams,
    media: vscode.Uri,
  ) {
    this.files = [song.fsPath];
    let said = "";
    server.stderr.on("data", (text) => (said = (said + text).slice(-MOST_CHARACTERS_KEPT)));
    server.on("error", (error) => this.giveUp(error.message));
    server.on("close", () => this.giveUp(said));
    panel.webview.options = { enableScripts: true, localResourceRoots: [media] };
    panel.webview.onDidReceiveMessage((message: FromThePage) => this.receive(message));
    createInterface(server.stdout).once("line", (address) => void this.frame(address, media));
  }

  hasFile(file: vscode.Uri): boolean {
    return this.files.some((each) => isSameFile(each, file.fsPath));
  }

  /** The cursor's line chooses among the tunes of a book. */
  async play(
    file: vscode.Uri,
    cursor: vscode.Position | undefined,
    fromCursor: boolean,
  ): Promise<void> {
    const document = cursor && (await vscode.workspace.openTextDocument(file));
    await this.shown;
    if (this.isOver) return;
    const place = cursor && {
      file: this.files.find((each) => isSameFile(each, file.fsPath)),
      line: cursor.line,
      column: cursor.character,
      text: document?.lineAt(cursor).text,
    };
    await this.panel.webview.postMessage({ type: "play", place, fromPlace: fromCursor });
  }

  private async frame(address: string, media: vscode.Uri): Promise<void> {
    const direct = vscode.Uri.parse(address);
    const forwarded = await vscode.env.asExternalUri(direct).then(
      (uri) => uri,
      () => direct,
    );
    if (this.isOver) return;
    const { webview } = this.panel;
    const urls = [...new Set([forwarded, direct].map((uri) => new URL(uri.toString(true)).href))];
    const origins = urls.map((url) => new URL(url).origin).join(" ");
    const file = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(media, name));
    webview.html = `<!doctype html>
      <meta http-equiv="Content-Security-Policy"
        content="default-src 'none'; frame-src ${origins}; script-src ${webview.cspSource}; style-src ${webview.cspSource}">
      <link rel="stylesheet" href="${file("frame.css")}">
      <iframe title="midic player" allow="autoplay" data-urls="${urls.join(" ").replaceAll("&", "&amp;")}"></iframe>
      <script src="${file("frame.js")}"></script>`;
  }

  private receive(message: FromThePage): void {
    if (message.type === "shown") {
      this.files = [...message.files, this.song.fsPath];
      this.line = message.line;
      this.markAsShown();
    } else if (message.type === "sounding") {
      this.lights.show(message.places);
    } else {
      void goTo(message.place, this.panel.viewColumn);
    }
  }

  private giveUp(reason: string): void {
    if (this.isOver) return;
    void vscode.window.showErrorMessage(asPlainText(`midic play has stopped. ${reason}`));
    this.panel.dispose();
  }

  dispose(): void {
    this.isOver = true;
    this.markAsShown();
    this.server.kill();
    this.lights.dispose();
  }
}
