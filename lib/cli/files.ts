// Reads and replaces the files that the command generates: the lock and the links module.
import {
  closeSync,
  existsSync,
  fchmodSync,
  lstatSync,
  readlinkSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, isAbsolute, sep } from 'node:path';
import { causeOf, readTextFile } from '../node/text-file.js';

/** Returns `undefined` if there is no such file. */
export function readIfThere(file: string, mostBytes: number): string | undefined {
  try {
    return existsSync(file) ? readTextFile(file, mostBytes) : undefined;
  } catch (error) {
    throw new Error(`cannot read ${file}: ${causeOf(error)}`, { cause: error });
  }
}

/** Follows symbolic links to the place where a file is or will be, so that replacing the file keeps the links. */
function placeOf(file: string): string {
  if (!lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return file;
  const target = readlinkSync(file);
  // The path is not normalised, because a `..` after a linked folder leads to that folder's real parent.
  return placeOf(isAbsolute(target) ? target : dirname(file) + sep + target);
}

/** Writes a draft beside each file, and replaces the files only when all drafts are complete. */
export function replaceFiles(files: readonly { readonly file: string; readonly text: string }[]): void {
  const drafts: { draft: string; place: string }[] = [];
  let current = '';
  try {
    for (const { file, text } of files) {
      current = file;
      const stats = statSync(file, { throwIfNoEntry: false });
      if (stats && !stats.isFile()) throw new Error('it is no ordinary file');
      const place = placeOf(file);
      const draft = `${place}.${process.pid}.tmp`;
      mkdirSync(dirname(place), { recursive: true });
      const handle = openSync(draft, 'wx', stats?.mode);
      drafts.push({ draft, place });
      try {
        // `open` applies the umask, which would turn a mode of 664 into 644.
        if (stats) fchmodSync(handle, stats.mode);
        writeFileSync(handle, text);
        fsyncSync(handle);
      } finally {
        closeSync(handle);
      }
    }
    for (const { draft, place } of drafts) renameSync(draft, (current = place));
  } catch (error) {
    for (const { draft } of drafts) rmSync(draft, { force: true });
    throw new Error(`cannot write ${current}: ${causeOf(error)}`, { cause: error });
  }
}
