// midic: Export.

import * as path from "node:path";
import * as vscode from "vscode";

import type { LanguageServer } from "./language-server";
import { isSameFile } from "./places";
import { type Midic, asPlainText } from "./program";
import { saveInputsOf } from "./saving";

/** `description` is its usual extension, with the dot. */
type Format = { label: string; description: string };
/** What is needed here of `midic --formats --json`. */
type Listing = { formats: { name: string; extensions: string[]; write: boolean }[] };

/** The line chooses among the tunes of a book. */
export async function exportSong(
  midic: Midic,
  server: LanguageServer,
  song: vscode.Uri,
  line = 0,
): Promise<void> {
  const program = await midic.find();
  if (!program || !(await saveInputsOf(song, server))) return;
  const [listing, found] = await Promise.all([
    midic.run(program, ["--formats", "--json"]),
    server.songAt(song, line),
  ]);
  if (listing.status !== 0) return void vscode.window.showErrorMessage(asPlainText(listing.err));
  const { tune = "", title = "" } = found ?? {};
  const file = path.basename(song.fsPath);
  const name = tune ? `${title || `X:${tune}`} (${file})` : file;
  const format = await vscode.window.showQuickPick(writableIn(JSON.parse(listing.out)), {
    title: `Export ${name} as`,
  });
  const target = format && (await askForTarget(song, tune, format));
  if (!format || !target) return;
  const progress = {
    location: vscode.ProgressLocation.Window,
    title: asPlainText(`Exporting ${name}`),
  };
  const words = [
    "build",
    song.fsPath,
    "--to",
    format.label,
    "-o",
    target.fsPath,
    ...(tune ? ["--tune", tune] : []),
  ];
  const { status, err } = await vscode.window.withProgress(progress, () =>
    midic.run(program, words),
  );
  const said = err
    .split(/\r?\n/)
    .filter((each) => /: (error|warning): /.test(each))
    .join(" ");
  const done = `Exported ${name} to ${vscode.workspace.asRelativePath(target)}.`;
  if (status !== 0) void vscode.window.showErrorMessage(asPlainText(said || err));
  else if (said) void vscode.window.showWarningMessage(asPlainText(`${done} ${said}`));
  else void vscode.window.showInformationMessage(asPlainText(done));
}

/** The dialog asks before it gives a file that exists. */
function askForTarget(song: vscode.Uri, tune: string, { label, description: extension }: Format) {
  const { dir, name } = path.parse(song.fsPath);
  const stem = path.join(dir, tune ? `${name}-${tune}` : name);
  const proposed = isSameFile(stem + extension, song.fsPath)
    ? `${stem}-export${extension}`
    : stem + extension;
  const filters = { [label]: [extension.slice(1)] };
  return vscode.window.showSaveDialog({
    defaultUri: vscode.Uri.file(proposed),
    filters,
    saveLabel: "Export",
  });
}

function writableIn({ formats }: Listing): Format[] {
  return formats.flatMap(({ name: label, extensions: [description], write }) =>
    write && description ? [{ label, description }] : [],
  );
}
