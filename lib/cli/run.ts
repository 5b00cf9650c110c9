// Parses the command line, runs the subcommand, and returns what to print and the exit status.
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { messageOf, nearest, show } from '../input/messages.js';
import type { Flags } from './command.js';
import { COMMANDS } from './commands.js';
import { loadRouter } from './load.js';

const HELP = `Usage: urls-sugar COMMAND MODULE [...]

MODULE exports a router (as default or as "router"), or "urlpatterns".

Commands:
  routes MODULE                  List the table: host, pattern, language, name, view and middleware
  resolve MODULE PATH            Show the match for a path or URL, or why there is none
  reverse MODULE NAME key=value  Print the URL. A repeated key is a list; values without keys are positional
  check MODULE                   Find unreachable, ambiguous and overlapping routes, hidden names and slips
  lock MODULE                    Compare the table with urls.lock, and rewrite that unless a URL breaks
  templates MODULE FOLDER...     Find the links in templates that can never work
  links MODULE                   Print a small module that writes the table's links in a browser
  bench MODULE                   Time resolve and reverse, and list the slowest routes

Options:
  --json                Print JSON
  --regex               routes: show each row's regex too
  --language CODE       reverse: the language
  --current-app NAME    reverse: the current namespace instance
  --origin URL          reverse: make the link absolute
  --check               lock, links: write nothing, and fail if a file is stale or missing
  --accept              lock: rewrite the file even if a URL breaks
  --accept-only KIND    lock: rewrite it only if every error is of this kind. It may be repeated
  --ignore-meta KEY     lock: neither write nor judge this key of meta. It may be repeated
  --file FILE           lock: another file than urls.lock
  --engine NAME         templates: read .html files, and files given by name, as this engine's
  --helper NAME         templates: the helper's name, if it is not url. It may be repeated
  --out FILE            links: write the module there, and its declarations beside it
  --only NAME           links: only these names, in which * is any text. It may be repeated
  --except NAME         links: without these names. It may be repeated
  --paths FILE          bench: an access log, or the paths or URLs to time, one a line
  -h, --help            Show this text
  -v, --version         Show the version

Exit status: 0; 1 for a miss, an error finding, a broken URL or link, or a stale file; 2 for a wrong call, or a file that does not load.
`;

const OPTIONS = {
  json: { type: 'boolean' },
  regex: { type: 'boolean' },
  language: { type: 'string' },
  'current-app': { type: 'string' },
  origin: { type: 'string' },
  check: { type: 'boolean' },
  accept: { type: 'boolean' },
  'accept-only': { type: 'string', multiple: true },
  'ignore-meta': { type: 'string', multiple: true },
  file: { type: 'string' },
  engine: { type: 'string' },
  helper: { type: 'string', multiple: true },
  out: { type: 'string' },
  only: { type: 'string', multiple: true },
  except: { type: 'string', multiple: true },
  paths: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

export interface Outcome {
  readonly status: number;
  readonly output: string;
  readonly complaint: string;
}

export async function run(args: string[]): Promise<Outcome> {
  try {
    const {
      values: flags,
      positionals: [name, file, ...operands],
    } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
    if (flags.help) return { status: 0, output: HELP, complaint: '' };
    if (flags.version) return { status: 0, output: `${version()}\n`, complaint: '' };
    if (name === undefined) return { status: 2, output: '', complaint: HELP };

    const command = COMMANDS.get(name);
    if (!command) {
      throw new Error(
        `unknown command ${show(name)}; did you mean ${nearest(name, COMMANDS.keys())}? See urls-sugar --help`,
      );
    }
    const [least, most] = command.operands;
    if (file === undefined || operands.length < least || operands.length > most) {
      throw new Error(`usage: urls-sugar ${name} ${command.usage}`);
    }
    const stray = Object.keys(flags).find((flag) => flag !== 'json' && !command.flags.includes(flag as keyof Flags));
    if (stray) throw new Error(`--${stray} is not an option of ${name}`);

    const { failed, text, json, complaint, remark } = command.run(await loadRouter(file), operands, flags, (step) =>
      process.stderr.write(`${name}: ${step}\n`),
    );
    const status = failed ? 1 : 0;
    if (flags.json) {
      return {
        status,
        output: `${JSON.stringify(json, (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value), 2)}\n`,
        complaint: remark ? `${remark}\n` : '',
      };
    }
    return { status, output: text && `${text}\n`, complaint: complaint ? `urls-sugar: ${complaint}\n` : '' };
  } catch (error) {
    return { status: 2, output: '', complaint: `urls-sugar: ${messageOf(error)}\n` };
  }
}

function version(): string {
  return (JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')) as { version: string })
    .version;
}
