// Places in a song's text, as the page names them, and what the editor does with them.

import { realpathSync } from "node:fs";
import * as vscode from "vscode";

/** All count from 0, and in UTF-16 units, as the editor does. */
export interface Place {
  file: string;
  start: [line: number, column: number];
  end: [line: number, column: number];
}

const realPaths = new Map<string, string>();

export function isSameFile(first: string, second: string): boolean {
  return realPathOf(first) === realPathOf(second);
}

/** This also settles a name's case, and that of its drive. */
function realPathOf(file: string): string {
  try {
    const real = realPaths.get(file) ?? realpathSync.native(file);
    realPaths.set(file, real);
    return real;
  } catch {
    return file;
  }
}

function rangeOf({ start, end }: Place): vscode.Range {
  return new vscode.Range(...start, ...end);
}

function shows({ document: { uri } }: vscode.TextEditor, file: string): boolean {
  return uri.scheme === "file" && isSameFile(uri.fsPath, file);
}

/** If no editor shows the file, it opens away from the player's column. */
export async function goTo(
  place: Place,
  playersColumn: vscode.ViewColumn | undefined,
): Promise<void> {
  const editor = vscode.window.visibleTextEditors.find((each) => shows(each, place.file));
  const elsewhere =
    playersColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Beside : vscode.ViewColumn.One;
  const { start } = rangeOf(place);
  await vscode.window.showTextDocument(editor?.document.uri ?? vscode.Uri.file(place.file), {
    viewColumn: editor?.viewColumn ?? elsewhere,
    selection: new vscode.Range(start, start),
  });
}

export class Lights {
  private readonly look = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editor.findMatchHighlightBackground"),
    outline: "1px solid",
    outlineColor: new vscode.ThemeColor("focusBorder"),
    borderRadius: "2px",
  });

  /** Text that has not been saved is not what plays, and stays dark. */
  show(places: Place[]): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const own = editor.document.isDirty ? [] : places.filter(({ file }) => shows(editor, file));
      editor.setDecorations(this.look, own.map(rangeOf));
    }
  }

  dispose(): void {
    this.look.dispose();
  }
}
