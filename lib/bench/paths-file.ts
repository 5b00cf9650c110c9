// A file of paths or URLs, one a line, as people save it.
import { readFileSync } from 'node:fs';
import { messageOf } from '../errors/messages.js';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark, UTF-16 still shows: a list of paths starts with an ASCII character, half of which is zero.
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

export function readPaths(file: string): string[] {
  try {
    // Old Windows tools end a file with Ctrl-Z. `trim` also removes the mark of each file that was appended.
    const lines = decode(readFileSync(file))
      .split('\x1a')[0]
      .split(/\r\n?|\n/)
      .map((line) => line.trim());
    const faulty = lines.findIndex((line) => /\p{Cc}/u.test(line));
    if (faulty >= 0) {
      throw new Error(
        `line ${faulty + 1} holds a tab or another control character; it must be just a path or URL, in UTF-8 or UTF-16`,
      );
    }
    // A spreadsheet quotes a cell that holds a comma or a quote.
    const paths = lines
      .filter(Boolean)
      .map((line) => (/^".*"$/.test(line) ? line.slice(1, -1).replaceAll('""', '"') : line));
    if (paths.length === 0) throw new Error('it holds no paths');
    return paths;
  } catch (error) {
    throw new Error(`cannot read ${file}: ${CAUSES[(error as { code: string }).code] ?? messageOf(error)}`, {
      cause: error,
    });
  }
}
