// A build step that stores the compiled JavaScript of `links/runtime/` as string constants. `linksModule` later joins
// those strings to generate the module that writes links in the browser.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

/** Lists a folder's `.js` files. They are sorted, so that the build's output is the same on every file system. */
function scriptsIn(folder: URL): string[] {
  // `types.js` is skipped: its source holds only types, so it compiles to an empty module.
  return readdirSync(folder)
    .filter((name) => name.endsWith('.js') && name !== 'types.js')
    .toSorted();
}

/**
 * Removes a file's `import` lines and `export` keywords, so that it can be concatenated with others into one module.
 * The files then share a scope, so their top-level names must differ. Their top-level code must not read another file's
 * constants either, because that file may come later in the module.
 *
 * Comments go too. Users commit the module, so a release that only reworded one would fail their `links --check`.
 */
function inlined(code: string): string {
  return code
    .replaceAll('\r\n', '\n')
    .replace(/^ *(?:\/\/.*|\/\*[^]*?\*\/)\n?/gm, '')
    .replace(/^import .*\n/gm, '')
    .replace(/^export /gm, '')
    .replace(/^([};]+|const .*;)\n(?=\S)/gm, '$1\n\n');
}

export function writeRuntimeText(dist: URL): void {
  const runtime = new URL('links/runtime/', dist);
  const read = (name: string): string => readFileSync(new URL(name, runtime), 'utf8');
  const core = scriptsIn(runtime).map((name) => inlined(read(name)));
  const features = scriptsIn(new URL('features/', runtime)).map((name) => {
    const code = read(`features/${name}`);
    const names = Array.from(code.matchAll(/^export function (\w+)/gm), (match) => match[1]);
    return [name.replace(/\.js$/, ''), { code: inlined(code), names }];
  });
  writeFileSync(
    new URL('links/runtime-text.js', dist),
    `export const CORE = ${JSON.stringify(core.join('\n'))};\n` +
      `export const FEATURES = ${JSON.stringify(Object.fromEntries(features))};\n`,
  );
}
