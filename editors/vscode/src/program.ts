// Finds the midic program, and runs it.

import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

const IS_WINDOWS = process.platform === "win32";
const FILE_NAME = IS_WINDOWS ? "midic.exe" : "midic";
const SCRIPTS = IS_WINDOWS ? "Scripts" : "bin";
const HOW_TO_INSTALL = 'In midic\'s folder, run: pip install ".[lsp,sound]"';

export interface Result {
  status: number | null;
  out: string;
  err: string;
}

export class Midic {
  /** Says what to do if there is none. */
  async find(): Promise<string | undefined> {
    const program = await this.locate();
    if (!program) complain(whyMissing());
    return program;
  }

  async locate(): Promise<string | undefined> {
    const named = setting();
    const candidates = named
      ? placesOf(named)
      : [...(await inEnvironments()), ...onPath(FILE_NAME)];
    return candidates.find(isFile);
  }

  /** It ends with this process, even if that crashes. */
  start(program: string, words: string[]): ChildProcessWithoutNullStreams {
    const env = { ...process.env, MIDIC_EDITOR_PID: String(process.pid) };
    const child = spawn(program, words, { cwd: workingFolder(), env, windowsHide: true });
    child.stdout.setEncoding("utf8");
    child.stderr.setEncoding("utf8");
    return child;
  }

  run(program: string, words: string[]): Promise<Result> {
    const child = this.start(program, words);
    const said = { out: "", err: "" };
    child.stdin.end();
    child.stdout.on("data", (text) => (said.out += text));
    child.stderr.on("data", (text) => (said.err += text));
    return new Promise((resolve) => {
      child.on("error", (error) => resolve({ status: null, out: "", err: error.message }));
      child.on("close", (status) => resolve({ status, ...said }));
    });
  }
}

export function whyMissing(): string {
  const named = setting();
  return `${named ? `midic.path names ${named}, which is not there.` : "midic is not installed."} ${HOW_TO_INSTALL}`;
}

export function workingFolder(): string {
  return workspaceFolders()[0] ?? homedir();
}

/** VS Code shows the same message only once at a time. */
export function complain(message: string): void {
  void vscode.window.showErrorMessage(asPlainText(message), "Open Settings").then((choice) => {
    if (choice) void vscode.commands.executeCommand("workbench.action.openSettings", "midic.path");
  });
}

/** A notification would make a link of `[text](command:...)`, which a song's text could hold. */
export function asPlainText(message: string): string {
  return message.trim().replaceAll("](", "] (");
}

/** An untrusted workspace has no say in which program is run. */
function setting(): string | undefined {
  const settings = vscode.workspace.getConfiguration("midic");
  return vscode.workspace.isTrusted
    ? settings.get("path")
    : settings.inspect<string>("path")?.globalValue;
}

function trustedFolders(): string[] {
  return vscode.workspace.isTrusted ? workspaceFolders() : [];
}

function workspaceFolders(): string[] {
  return (vscode.workspace.workspaceFolders ?? [])
    .filter(({ uri }) => uri.scheme === "file")
    .map(({ uri }) => uri.fsPath);
}

function placesOf(named: string): string[] {
  const name = named.replace(/^~(?=[/\\])/, homedir()).replace(/^\$\{workspaceFolder\}/, ".");
  const places = path.isAbsolute(name)
    ? [name]
    : path.basename(name) === name
      ? onPath(name)
      : trustedFolders().map((folder) => path.join(folder, name));
  return IS_WINDOWS ? places.flatMap((place) => [`${place}.exe`, place]) : places;
}

async function inEnvironments(): Promise<string[]> {
  const python = vscode.workspace.isTrusted ? await chosenPython() : undefined;
  const folders = [
    ...(python
      ? [path.dirname(python), path.join(path.dirname(python), SCRIPTS), path.join(python, SCRIPTS)]
      : []),
    ...trustedFolders().flatMap((folder) =>
      [".venv", "venv"].map((name) => path.join(folder, name, SCRIPTS)),
    ),
  ];
  return folders.filter(path.isAbsolute).map((folder) => path.join(folder, FILE_NAME));
}

/** The interpreter, or its environment, that Microsoft's Python extension has for the workspace. */
async function chosenPython(): Promise<string | undefined> {
  try {
    const api = await vscode.extensions.getExtension("ms-python.python")?.activate();
    return api?.environments.getActiveEnvironmentPath().path;
  } catch {
    return undefined;
  }
}

/** Searched here, since Windows would try the working folder first. */
function onPath(name: string): string[] {
  const folders = (process.env["PATH"] ?? "")
    .split(path.delimiter)
    .map((folder) => folder.replaceAll('"', ""));
  return folders.filter(path.isAbsolute).map((folder) => path.join(folder, name));
}

function isFile(place: string): boolean {
  try {
    return statSync(place).isFile();
  } catch {
    return false;
  }
}
