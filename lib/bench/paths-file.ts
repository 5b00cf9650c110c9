// Reads the file that is passed to the benchmark's `--paths` option: an access log, or one path or URL on each line. It
// tolerates the encodings, line endings and quoting of Windows tools and spreadsheets.
import { show } from '../input/messages.js';
import { reading, readTextFile } from '../node/text-file.js';

/** The time and the request in a line of the common or combined log format. A request that is junk has no target. */
const LOGGED = / \[\d\d\/\w{3}\/\d{4}(?::\d\d){3} [+-]\d{4}\] "(?:[A-Z-]+ (\S+)(?: HTTP\/[\d.]+)?" )?/;
const TARGET = /^(?:\/|[a-z][a-z\d+.-]*:\/\/)/i;

export function readPaths(file: string): string[] {
  return reading(file, () => {
    // Old Windows tools end a file with Ctrl-Z (`\x1a`), so the text is cut there. If several files were concatenated,
    // a line may start with a byte-order mark, which `trim` removes.
    const lines = readTextFile(file)
      .split('\x1a')[0]
      .split(/\r\n?|\n/)
      .map((line) => line.trim());
    const first = lines.find(Boolean);
    if (first === undefined) throw new Error('it holds no paths');
    const isLog = lines.some((line) => LOGGED.test(line));
    const paths = (isLog ? lines.map(loggedTarget) : lines.map(listedTarget)).filter(Boolean);
    if (!paths.some((path) => TARGET.test(path))) {
      throw new Error(
        `no line is a path, a URL, or a request in the common or combined log format; the first is ${show(first)}`,
      );
    }
    return paths;
  });
}

/** Servers log a byte outside ASCII as `\xc3`, and Apache puts a backslash before `"` and `\`. */
function loggedTarget(line: string): string {
  const target = LOGGED.exec(line)?.[1] ?? '';
  return target.replace(/\\x([\da-f]{2})|\\(["\\])/gi, (_, hex?: string, char?: string) => char ?? `%${hex}`);
}

function listedTarget(line: string, at: number): string {
  if (/\p{Cc}/u.test(line)) {
    throw new Error(
      `line ${at + 1} holds a tab or another control character; it must be just a path or URL, in UTF-8 or UTF-16`,
    );
  }
  // A spreadsheet puts quotes around a cell that contains a comma or a quote.
  return /^".*"$/.test(line) ? line.slice(1, -1).replaceAll('""', '"') : line;
}
