// The extension knows the protocol and the command line. All that is known of music is in midic.

import * as vscode from "vscode";

import { exportSong } from "./export";
import { LanguageServer } from "./language-server";
import { Players } from "./players";
import { Midic } from "./program";
import { saveInputsOf, saved } from "./saving";

let stopServer: (() => Promise<void>) | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const midic = new Midic();
  const players = new Players(midic, context.extensionUri);
  const languages: { id: string }[] = context.extension.packageJSON.contributes.languages;
  const server = new LanguageServer(
    midic,
    languages.map(({ id }) => id),
  );
  stopServer = () => server.stop();

  function command(
    name: string,
    act: (song: vscode.Uri, cursor?: vscode.Position) => Promise<void>,
  ) {
    return vscode.commands.registerCommand(name, async (chosen?: vscode.Uri) => {
      const editor = vscode.window.activeTextEditor;
      const song = chosen ?? editor?.document.uri ?? players.active?.song;
      if (!song) return void vscode.window.showInformationMessage("Open a song first.");
      const cursor =
        editor?.document.uri.toString() === song.toString() ? editor.selection.active : undefined;
      const file = await saved(song);
      if (file) await act(file, cursor);
    });
  }

  async function play(file: vscode.Uri, cursor: vscode.Position | undefined, fromCursor: boolean) {
    if (await saveInputsOf(players.playing(file)?.song ?? file, server))
      await players.play(file, cursor, fromCursor);
  }

  context.subscriptions.push(
    players,
    command("midic.play", (song, cursor) => play(song, cursor, false)),
    command("midic.playFromHere", (song, cursor) => play(song, cursor, true)),
    command("midic.export", (song, cursor) =>
      exportSong(midic, server, song, cursor?.line ?? players.playing(song)?.line),
    ),
    vscode.workspace.onDidOpenTextDocument(() => server.startIfNeeded()),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.restart()),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("midic.path")) server.restart();
    }),
  );
  server.startIfNeeded();
}

export async function deactivate(): Promise<void> {
  await stopServer?.();
}
