// midic reads songs from disk, so what a command needs is saved first.

import * as vscode from "vscode";

import type { LanguageServer } from "./language-server";
import { isSameFile } from "./places";

/** Gives nothing if the user declines to save a new one. */
export async function saved(song: vscode.Uri): Promise<vscode.Uri | undefined> {
  const document = vscode.workspace.textDocuments.find(
    ({ uri }) => uri.toString() === song.toString(),
  );
  const file = document?.isDirty || document?.isUntitled ? await vscode.workspace.save(song) : song;
  if (!file || file.scheme === "file") return file;
  void vscode.window.showInformationMessage("midic needs a song that is a file on disk.");
  return undefined;
}

/** Saves its includes, filters and settings, and gives whether that worked. */
export async function saveInputsOf(song: vscode.Uri, server: LanguageServer): Promise<boolean> {
  const unsaved = vscode.workspace.textDocuments.filter(
    ({ isDirty, uri }) => isDirty && uri.scheme === "file",
  );
  // An include that has just been saved may name another.
  while (unsaved.length) {
    const inputs = (await server.songAt(song, 0))?.inputs;
    // With no server to ask, any file may be an input.
    const index = unsaved.findIndex(
      ({ uri }) =>
        !inputs || [song.fsPath, ...inputs].some((input) => isSameFile(input, uri.fsPath)),
    );
    const [document] = index < 0 ? [] : unsaved.splice(index, 1);
    if (!document) break;
    if (document.isDirty && !(await document.save())) return false;
  }
  return true;
}
