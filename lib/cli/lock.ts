import { show } from '../input/messages.js';
import { compare, lockOf, type Comparison } from '../lock/changes.js';
import { VERSION } from '../lock/file/fields.js';
import type { LockOptions } from '../lock/file/ignored-meta.js';
import { LARGEST_LOCK } from '../lock/file/read.js';
import type { SomeRouter } from '../router.js';
import type { Flags, Result } from './command.js';
import { listText, rowData } from './display.js';
import { readIfThere, replaceFiles } from './files.js';
import type { Loaded } from './load.js';

const ERROR_KINDS = ['gone', 'taken', 'unguarded'];

export function lock({ router }: Loaded, _operands: readonly string[], flags: Flags): Result {
  const { check, file = 'urls.lock' } = flags;
  const accepted = acceptedKinds(flags);
  const old = readIfThere(file, LARGEST_LOCK);
  const options = { ignoreMeta: flags['ignore-meta'] };
  const { isFresh, hasIgnoredMeta, changes, version, text } = compareFile(file, old, router, options);

  const refused = changes.filter(({ severity, kind }) => severity === 'error' && !accepted.includes(kind));
  const writes = !check && refused.length === 0 && (!isFresh || version < VERSION || hasIgnoredMeta);
  if (writes) replaceFiles([{ file, text }]);

  let remark = writes ? `Wrote ${file}.` : `${file} is fresh.`;
  if (refused.length > 0) {
    const kinds = [...new Set(refused.map(({ kind }) => kind))].join(' or ');
    const way =
      accepted.length > 0 ? `--accept-only does not name ${kinds}.` : 'Keep these URLs, or give them up with --accept.';
    remark = `${file} is unchanged. ${way}`;
  } else if (check && !isFresh) {
    remark = `${file} is ${old === undefined ? 'missing' : 'stale'}. Run this without --check.`;
  } else if (check && version < VERSION) {
    remark += ` Run this without --check to record meta, defaults and kwargs too.`;
  }
  return {
    failed: refused.length > 0 || (check === true && !isFresh),
    text: old === undefined ? remark : listText(changes, 'No changes', `in the locked URLs. ${remark}`),
    json: changes.map(({ before: { pattern, name = null, host = null, language = null }, after, ...change }) => ({
      ...change,
      before: { pattern, name, host, language },
      after: after && rowData(after),
    })),
    remark,
  };
}

function acceptedKinds({ check, accept, 'accept-only': kinds }: Flags): readonly string[] {
  if (check && (accept || kinds)) {
    throw new Error(`--check writes nothing, so it does not go with ${accept ? '--accept' : '--accept-only'}`);
  }
  if (accept && kinds) throw new Error('--accept takes every kind, so it does not go with --accept-only');
  const unknown = kinds?.find((kind) => !ERROR_KINDS.includes(kind));
  if (unknown !== undefined) {
    throw new Error(`--accept-only takes a kind of error (${ERROR_KINDS.join(', ')}), not ${show(unknown)}`);
  }
  return accept ? ERROR_KINDS : (kinds ?? []);
}

function compareFile(file: string, old: string | undefined, router: SomeRouter, options: LockOptions): Comparison {
  if (old === undefined) {
    return { version: VERSION, isFresh: false, hasIgnoredMeta: false, changes: [], text: lockOf(router, options) };
  }
  try {
    return compare(old, router, options);
  } catch (error) {
    // A lock file that cannot be parsed is never overwritten, not even with --accept. It may be an unrelated file named
    // by mistake, or the only record of some old URLs.
    if (!(error instanceof SyntaxError)) throw error;
    throw new Error(`cannot read ${file}: ${error.message}. The file is unchanged; mend it, restore it or delete it.`, {
      cause: error,
    });
  }
}
