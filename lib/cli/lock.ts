import type { Change } from '../lock/change.js';
import { changesSince, lockOf } from '../lock/changes.js';
import { printLock } from '../lock/print.js';
import { LARGEST_LOCK, readLock } from '../lock/read.js';
import type { Flags, Result } from './command.js';
import { listText, rowData } from './display.js';
import { readIfThere, replaceFiles } from './files.js';
import type { Loaded } from './load.js';

export function lock(
  { router }: Loaded,
  _operands: readonly string[],
  { check, accept, file = 'urls.lock' }: Flags,
): Result {
  if (check && accept) throw new Error('--check writes nothing, so it does not go with --accept');
  const old = readIfThere(file, LARGEST_LOCK);
  const text = lockOf(router);
  let changes: Change[] = [];
  let isStale = true;
  try {
    if (old !== undefined) isStale = old !== text && printLock(readLock(old)) !== text;
    if (old !== undefined && isStale) changes = changesSince(old, router);
  } catch (error) {
    // Not even --accept overwrites it: it may be another file, or hold URLs that nothing else remembers.
    if (!(error instanceof SyntaxError)) throw error;
    throw new Error(`cannot read ${file}: ${error.message}. The file is unchanged; mend it, restore it or delete it.`, {
      cause: error,
    });
  }

  const breaks = !accept && changes.some(({ severity }) => severity === 'error');
  if (isStale && !check && !breaks) replaceFiles([{ file, text }]);
  let remark = isStale ? `Wrote ${file}.` : `${file} is fresh.`;
  if (breaks) remark = `${file} is unchanged. Keep these URLs, or give them up with --accept.`;
  else if (isStale && check) {
    remark = `${file} is ${old === undefined ? 'missing' : 'stale'}. Run this without --check.`;
  }
  return {
    failed: breaks || (isStale && check === true),
    text: old === undefined ? remark : listText(changes, 'No changes', `in the locked URLs. ${remark}`),
    json: changes.map(({ before: { pattern, name = null, host = null, language = null }, after, ...change }) => ({
      ...change,
      before: { pattern, name, host, language },
      after: after && rowData(after),
    })),
    remark,
  };
}
