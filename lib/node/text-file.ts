// Reads text files in UTF-8 or UTF-16, and turns file system error codes into readable messages.
import { readFileSync, statSync } from 'node:fs';
import { messageOf } from '../input/messages.js';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is no folder',
  EACCES: 'permission is denied',
};

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a byte-order mark, UTF-16 is recognised by a zero in the first two bytes. That works because the files read
  // here, such as the lock file, start with an ASCII character.
  if (bytes[0] !== 0 && bytes[1] === 0) return 'utf-16le';
  return bytes[0] === 0 && bytes[1] > 0 ? 'utf-16be' : 'utf-8';
}

function decode(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const line = new TextDecoder(encoding)
      .decode(bytes)
      .split('\ufffd')[0]
      .split(/\r\n?|\n/).length;
    throw new Error(`line ${line} is not valid ${encoding.toUpperCase()}; save the file as UTF-8`);
  }
}

export function causeOf(error: unknown): string {
  return CAUSES[(error as { code: string }).code] ?? messageOf(error);
}

/** Runs `read`, and turns its failure into an error that names the file or folder and the cause. */
export function reading<Value>(place: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw new Error(`cannot read ${place}: ${causeOf(error)}`, { cause: error });
  }
}

/** Reads a file in UTF-8 or UTF-16, with or without a byte-order mark. */
export function readTextFile(file: string, mostBytes = Infinity): string {
  const stats = statSync(file);
  if (stats.size > mostBytes) throw new Error(`it has more than ${mostBytes} bytes`);
  if (mostBytes < Infinity && !stats.isFile() && !stats.isDirectory()) throw new Error('it is no ordinary file');
  return decode(readFileSync(file));
}
