import { existsSync, realpathSync } from 'node:fs';
import { show } from '../input/messages.js';
import { linksTypes } from '../links/declarations.js';
import { HEADER, linksModule } from '../links/module.js';
import type { Flags, Result } from './command.js';
import { readIfThere, replaceFiles } from './files.js';
import type { Loaded } from './load.js';

const LARGEST_MODULE = 2 ** 28;

export function links({ router, file: source }: Loaded, _operands: readonly string[], flags: Flags): Result {
  const { out, check, only, except } = flags;
  const [module, types] = [linksModule, linksTypes].map((make) => make(router, { only, except }));
  if (out === undefined) {
    if (check) throw new Error('--check compares files, so it needs --out');
    return { failed: false, text: module.trimEnd(), json: { module, types } };
  }
  if (!/\.m?js$/.test(out)) {
    throw new Error(`--out must end in .js or .mjs, not ${show(out)}; the declarations go beside it`);
  }
  if (existsSync(out) && realpathSync(out) === realpathSync(source)) throw new Error(`--out would overwrite ${source}`);

  const wanted = [
    { file: out, text: module },
    { file: out.replace(/\.(m?)js$/, '.d.$1ts'), text: types },
  ].map((each) => ({ ...each, old: readIfThere(each.file, LARGEST_MODULE)?.replace(/\r\n?/g, '\n') ?? '' }));
  const foreign = wanted.find(({ old }) => old.trim() !== '' && !old.startsWith(HEADER));
  if (foreign && !check) {
    throw new Error(
      `${foreign.file} was not written by this command, so it is unchanged. Delete it, or choose another --out.`,
    );
  }
  // A file that is up to date is not rewritten, so that a file watcher does not start a needless build.
  const outdated = wanted.filter(({ old, text }) => old !== text);
  const [files, stale] = [wanted, outdated].map((list) => list.map(({ file }) => file));
  if (!check) replaceFiles(outdated);
  const failed = check === true && stale.length > 0;
  const json = { files, stale };
  if (failed) {
    return { failed, json, text: '', complaint: `stale or missing: ${stale.join(', ')}. Run this without --check.` };
  }
  return {
    failed,
    json,
    text: stale.length > 0 ? `Wrote ${stale.join(' and ')}.` : `${files.join(' and ')} are fresh.`,
  };
}
