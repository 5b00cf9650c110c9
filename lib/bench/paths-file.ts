// Reads the file that is passed to the benchmark's `--paths` option, which has one path or URL on each line. It
// tolerates the encodings, line endings and quoting of Windows tools and spreadsheets.
import { causeOf, readTextFile } from '../node/text-file.js';

export function readPaths(file: string): string[] {
  try {
    // Old Windows tools end a file with Ctrl-Z (`\x1a`), so the text is cut there. If several files were concatenated,
    // a line may start with a byte-order mark, which `trim` removes.
    const lines = readTextFile(file)
      .split('\x1a')[0]
      .split(/\r\n?|\n/)
      .map((line) => line.trim());
    const faulty = lines.findIndex((line) => /\p{Cc}/u.test(line));
    if (faulty >= 0) {
      throw new Error(
        `line ${faulty + 1} holds a tab or another control character; it must be just a path or URL, in UTF-8 or UTF-16`,
      );
    }
    // A spreadsheet puts quotes around a cell that contains a comma or a quote. This quoting is undone here.
    const paths = lines
      .filter(Boolean)
      .map((line) => (/^".*"$/.test(line) ? line.slice(1, -1).replaceAll('""', '"') : line));
    if (paths.length === 0) throw new Error('it holds no paths');
    return paths;
  } catch (error) {
    throw new Error(`cannot read ${file}: ${causeOf(error)}`, {
      cause: error,
    });
  }
}
