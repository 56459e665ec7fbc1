// midic: Export.

import * as path from "node:path";
import * as vscode from "vscode";

import { type Midic, asPlainText } from "./program";

export async function exportSong(midic: Midic, song: vscode.Uri): Promise<void> {
  const program = await midic.find();
  if (!program) return;
  const listing = await midic.run(program, ["--formats"]);
  if (listing.status !== 0) return void vscode.window.showErrorMessage(asPlainText(listing.err));
  const name = path.basename(song.fsPath);
  const format = await vscode.window.showQuickPick(formatsIn(listing.out), { title: `Export ${name} as` });
  if (!format) return;
  const progress = { location: vscode.ProgressLocation.Window, title: `Exporting ${name}` };
  const words = ["build", song.fsPath, "--to", format.label];
  const { status, err } = await vscode.window.withProgress(progress, () => midic.run(program, words));
  const said = err.split(/\r?\n/).filter((line) => /: (error|warning): /.test(line)).join(" ");
  const done = `Exported ${name} as ${format.label}, into its own folder.`;
  if (status !== 0) void vscode.window.showErrorMessage(asPlainText(said || err));
  else if (said) void vscode.window.showWarningMessage(asPlainText(`${done} ${said}`));
  else void vscode.window.showInformationMessage(asPlainText(done));
}

/** Each line has a name, `read` or `-`, `write` or `-`, and extensions. */
function formatsIn(listing: string): vscode.QuickPickItem[] {
  const rows = listing.split("\n").map((line) => line.trim().split(/\s+/));
  return rows.flatMap(([label, , role, description]) => (label && role === "write" ? [{ label, description }] : []));
}
