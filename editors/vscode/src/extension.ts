// The extension knows the protocol and the command line. All that is known of music is in midic.

import * as vscode from "vscode";

import { exportSong } from "./export";
import { LanguageServer } from "./language-server";
import { Players } from "./players";
import { Midic } from "./program";

let server: LanguageServer | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const midic = new Midic();
  const players = new Players(midic, context.extensionUri);
  const languages: { id: string }[] = context.extension.packageJSON.contributes.languages;
  server = new LanguageServer(midic, languages.map(({ id }) => id));

  function command(name: string, act: (song: vscode.Uri, cursor?: vscode.Position) => Promise<void>) {
    return vscode.commands.registerCommand(name, async (chosen?: vscode.Uri) => {
      const editor = vscode.window.activeTextEditor;
      const song = chosen ?? editor?.document.uri ?? players.activeSong;
      if (!song) return void vscode.window.showInformationMessage("Open a song first.");
      const cursor = editor?.document.uri.toString() === song.toString() ? editor.selection.active : undefined;
      const file = await saved(song);
      if (file) await act(file, cursor);
    });
  }

  context.subscriptions.push(
    players,
    command("midic.play", (song, cursor) => players.play(song, cursor, false)),
    command("midic.playFromHere", (song, cursor) => players.play(song, cursor, true)),
    command("midic.export", (song) => exportSong(midic, song)),
    vscode.workspace.onDidOpenTextDocument(() => server?.startIfNeeded()),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server?.restart()),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("midic.path")) server?.restart();
    }),
  );
  server.startIfNeeded();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}

/** midic reads songs from disk. Gives nothing if the user declines to save a new one. */
async function saved(song: vscode.Uri): Promise<vscode.Uri | undefined> {
  const document = vscode.workspace.textDocuments.find(({ uri }) => uri.toString() === song.toString());
  const file = document?.isDirty || document?.isUntitled ? await vscode.workspace.save(song) : song;
  if (!file || file.scheme === "file") return file;
  void vscode.window.showInformationMessage("midic needs a song that is a file on disk.");
  return undefined;
}
