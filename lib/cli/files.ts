// Reads and replaces the files that the command line generates: the lock file, and the browser module that writes
// links.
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
import { causeOf, reading, readTextFile } from '../node/text-file.js';

/** Returns `undefined` if there is no such file. */
export function readIfThere(file: string, mostBytes: number): string | undefined {
  return reading(file, () => (existsSync(file) ? readTextFile(file, mostBytes) : undefined));
}

/**
 * Follows symbolic links to the real path of a file, which need not exist yet. The caller writes to the real path, so
 * that it replaces the file itself and not a link to the file.
 */
function placeOf(file: string): string {
  if (!lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return file;
  const target = readlinkSync(file);
  // The link's target may start with `..`, and `path.join` would shorten `dir/../file` to `file`. That is wrong if
  // `dir` is itself a symbolic link, because `..` then means the parent of the folder that `dir` points to. So the
  // parts are concatenated instead.
  return placeOf(isAbsolute(target) ? target : dirname(file) + sep + target);
}

/**
 * Writes each new text to a temporary file, and renames those over the real files only when all are written. A failed
 * write therefore leaves every file unchanged.
 */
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
        // Keeps the old file's permissions. The mode given to `openSync` is not enough, because the umask may turn 664
        // into 644.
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
