// Turns the compiled files of `links/runtime/` into the strings from which `linksModule` assembles its output.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

/** Sorted, so that the output does not depend on the order in which a file system lists files. */
function scriptsIn(folder: URL): string[] {
  // The file `types.js` is empty once its types are erased.
  return readdirSync(folder)
    .filter((name) => name.endsWith('.js') && name !== 'types.js')
    .toSorted();
}

/**
 * Removes a file's imports and exports. All files then share one scope, so their top-level names must differ, and
 * they must not use each other's constants while they load.
 */
function inlined(code: string): string {
  return code
    .replaceAll('\r\n', '\n')
    .replace(/^(?:import .*|\/\/# sourceMappingURL=.*)\n?/gm, '')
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
