// The names that the built package exports, types too, read from its declarations.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from './compile.js';

export const read = (file) => readFileSync(join(ROOT, file), 'utf8');
export const entryPoints = Object.entries(JSON.parse(read('package.json')).exports).filter(([, { types }]) => types);

/** Each public name, with the comment and the text of each of its declarations. An overloaded function has several. */
function publicNamesOf(file) {
  return [...read(file).matchAll(/^export (?:type )?\{([^}]*)\} from '(.*)\.js';/gm)].flatMap(([, list, from]) =>
    Array.from(list.matchAll(/(?:type )?(\w+)(?: as (\w+))?/g), ([, own, name = own]) => {
      const declaration = new RegExp(`(/\\*\\*(?:(?!\\*/)[^])*\\*/\\n)?export (?:declare )?(\\w+) ${own}\\b`, 'g');
      const found = [...read(join(dirname(file), `${from}.d.ts`)).matchAll(declaration)];
      return { name, declarations: found.map(([, comment = '', kind]) => ({ comment, kind })) };
    }),
  );
}

export const publicNames = entryPoints.flatMap(([, { types }]) => publicNamesOf(types));
