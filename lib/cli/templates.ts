// The command `templates`: finds the template files, and verifies the links in each.
import { readdirSync, realpathSync, statSync } from 'node:fs';
import { extname, join } from 'node:path';
import { show } from '../input/messages.js';
import { reading, readTextFile } from '../node/text-file.js';
import { internalsOf } from '../router.js';
import { ENGINES, type Engine } from '../templates/engines.js';
import { Trial } from '../templates/trial.js';
import { verifyTemplate } from '../templates/verify.js';
import type { Flags, Result } from './command.js';
import { counted } from './display.js';
import type { Loaded } from './load.js';

const LARGEST_TEMPLATE = 4 * 1024 * 1024;
const EXTENSIONS = ENGINES.flatMap(({ extensions }) => extensions).join(', ');

interface Template {
  readonly file: string;
  readonly engine: Engine;
}

export function templates({ router }: Loaded, places: readonly string[], flags: Flags): Result {
  const helpers = readHelpers(flags.helper ?? ['url']);
  const found = findTemplates(places, flags.engine === undefined ? undefined : engineNamed(flags.engine));
  if (found.length === 0) {
    throw new Error(
      `found no template in ${places.join(', ')}. It looks for ${EXTENSIONS}, and with --engine for .html`,
    );
  }
  const trial = new Trial(internalsOf(router));
  const results = found.map(({ file, engine }) => {
    const text = reading(file, () => readTextFile(file, LARGEST_TEMPLATE));
    return { file, ...verifyTemplate(text, engine.scan, helpers, trial) };
  });
  const [unchecked, errors] = (['unchecked', 'errors'] as const).map((list) =>
    results.flatMap((result) => result[list].map((remark) => ({ file: result.file, ...remark }))),
  );
  const links = results.reduce((sum, result) => sum + result.links, 0);

  const lines = errors.map(({ file, line, column, message }) => `${file}:${line}:${column} ${message}\n`).join('');
  const totals = `${counted(errors.length, 'error')} in ${counted(links, 'link')} in ${counted(found.length, 'file')}.`;
  const rest = unchecked.length > 0 ? ` ${unchecked.length} more could not be checked.` : '';
  return {
    failed: errors.length > 0,
    text: `${lines}${lines && '\n'}${totals}${rest}`,
    json: { files: found.length, links, unchecked, errors },
  };
}

function readHelpers(names: readonly string[]): Set<string> {
  const wrong = names.find((name) => !/^[^\s(){}"',]+$/.test(name));
  if (wrong !== undefined) throw new Error(`--helper takes one name, such as url or site.link, not ${show(wrong)}`);
  return new Set(names);
}

function engineNamed(wanted: string): Engine {
  const engine = ENGINES.find(({ name }) => name === wanted.toLowerCase());
  if (engine) return engine;
  throw new Error(`--engine takes one of ${ENGINES.map(({ name }) => name).join(', ')}, not ${show(wanted)}`);
}

function findTemplates(places: readonly string[], chosen: Engine | undefined): Template[] {
  const found: Template[] = [];
  // Symbolic links are followed, so a file or a folder could be met twice, or inside itself.
  const seen = new Set<string>();
  const isNew = (place: string): boolean => seen.size < seen.add(reading(place, () => realpathSync.native(place))).size;
  const engineOf = (file: string): Engine | undefined => {
    const extension = extname(file).toLowerCase();
    return extension === '.html' ? chosen : ENGINES.find(({ extensions }) => extensions.includes(extension));
  };
  const walk = (folder: string): void => {
    if (!isNew(folder)) return;
    const entries = reading(folder, () => readdirSync(folder, { withFileTypes: true }));
    for (const entry of entries.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
      const place = join(folder, entry.name);
      const stats = entry.isSymbolicLink() ? reading(place, () => statSync(place, { throwIfNoEntry: false })) : entry;
      const engine = engineOf(place);
      if (stats?.isDirectory()) {
        if (entry.name !== 'node_modules' && !entry.name.startsWith('.')) walk(place);
      } else if (engine && !isEditorFile(entry.name) && isNew(place)) {
        found.push({ file: place, engine });
      }
    }
  };

  for (const place of places) {
    if (reading(place, () => statSync(place)).isDirectory()) {
      walk(place);
      continue;
    }
    const engine = chosen ?? engineOf(place);
    if (!engine) throw new Error(`cannot tell the engine of ${place} from its extension; name it with --engine`);
    if (isNew(place)) found.push({ file: place, engine });
  }
  return found;
}

/** macOS keeps a file's attributes in `._page.pug`, and Emacs locks one with a dangling link `.#page.pug`. */
function isEditorFile(name: string): boolean {
  return name.startsWith('._') || name.startsWith('.#');
}
