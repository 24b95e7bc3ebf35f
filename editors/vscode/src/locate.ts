// Finds a native server: the setting first, then the binary inside the extension, then the PATH.
import * as fs from "node:fs";
import * as path from "node:path";

export interface Places {
  setting: string;
  extension: string;
  workspace: string | undefined;
  home: string;
  searchPath: string;
}

const SUFFIX = process.platform === "win32" ? ".exe" : "";

/** The server's path, if there is one. Throws an error, worded for the user, if the setting names none. */
export function locateServer(places: Places): string | undefined {
  const setting = places.setting.trim();
  const candidates = setting
    ? fromSetting(setting, places)
    : [path.join(places.extension, "server", "prop"), ...onSearchPath("prop", places)];
  const found = candidates.flatMap((file) => [file + SUFFIX, file]).find(isProgram);
  if (found || !setting) return found;
  throw new Error(
    `The setting prop.serverPath names "${setting}", which is not a program. ` +
      "Correct it, or clear it to use the server inside the extension.",
  );
}

function fromSetting(setting: string, places: Places): string[] {
  if (/^~[\\/]/.test(setting)) return [path.join(places.home, setting.slice(2))];
  if (path.isAbsolute(setting)) return [setting];
  if (!/[\\/]/.test(setting)) return onSearchPath(setting, places);
  return places.workspace ? [path.join(places.workspace, setting)] : [];
}

function onSearchPath(name: string, places: Places): string[] {
  // A relative entry could run a program that came with a downloaded assignment.
  const folders = places.searchPath.split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  return folders.map((folder) => path.join(folder, name));
}

function isProgram(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}
