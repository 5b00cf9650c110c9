// The files that the command keeps fresh.
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { causeOf, readTextFile } from '../node/text-file.js';

/** `undefined` if there is no such file. */
export function readIfThere(file: string, mostBytes: number): string | undefined {
  try {
    return existsSync(file) ? readTextFile(file, mostBytes) : undefined;
  } catch (error) {
    throw new Error(`cannot read ${file}: ${causeOf(error)}`, { cause: error });
  }
}

/** Each is first written beside its place, and none is replaced until all are whole. */
export function replaceFiles(files: readonly { readonly file: string; readonly text: string }[]): void {
  const drafts: { draft: string; place: string }[] = [];
  let current = '';
  try {
    for (const { file, text } of files) {
      current = file;
      const stats = statSync(file, { throwIfNoEntry: false });
      if (stats && !stats.isFile()) throw new Error('it is no ordinary file');
      // A symbolic link stays one.
      const place = stats ? realpathSync(file) : file;
      const draft = `${place}.${process.pid}.tmp`;
      mkdirSync(dirname(place), { recursive: true });
      const handle = openSync(draft, 'wx', stats?.mode);
      drafts.push({ draft, place });
      try {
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
