// The first of the two passes that build the table. It validates each entry and counts the rows without creating them,
// so that an oversized table is rejected before it uses up memory.
import { readHost } from '../define/host.js';
import { readI18n } from '../define/i18n.js';
import { limitRows, MAX_NESTING } from '../define/limits.js';
import { readPathEntry } from '../define/path.js';
import { PatternPool } from '../define/pattern-pool.js';
import { around, type Branch, type Definition, type Leaf, type Outline, type Reading } from '../define/reading.js';
import { isInclude } from '../define/route.js';
import { readSugar } from '../define/sugar.js';
import { readUrl } from '../define/url.js';
import { isRecord } from '../input/predicates.js';
import { show } from '../input/messages.js';
import { refuse, within } from '../input/options.js';
import { remember } from '../maps.js';
import { describe } from './describe.js';

const READERS = new Map<unknown, (definition: Definition, reading: Reading) => Leaf | Branch>([
  ['urls-sugar.path', readPathEntry],
  ['urls-sugar.sugar', readSugar],
  ['urls-sugar.url', readUrl],
  ['urls-sugar.host', readHost],
  ['urls-sugar.i18n', readI18n],
]);

export function outline(entries: unknown, pool: PatternPool): Outline {
  /**
   * Caches each validated list of entries, so that a list that is included many times is validated only once. The inner
   * map is keyed by language, because a list with translated URLs gives a different result in each language.
   */
  const read = new Map<unknown, Map<string | undefined, Outline>>();
  /**
   * The stack of nested lists that are being validated, outermost first, with the current index in each. An error
   * message uses the stack to say where the faulty entry is, as in `entry 2 > entry 5`.
   */
  const open: { items: readonly unknown[]; at: number }[] = [];

  function list(items: unknown, language: string | undefined): Outline {
    if (!Array.isArray(items)) refuse(`expected an array of entries, not ${show(items)}`);
    if (open.some((cursor) => cursor.items === items)) refuse('this include contains itself');
    const byLanguage = remember(read, items, () => new Map<string | undefined, Outline>());
    const first = byLanguage.values().next().value;
    if (open.length + (first?.height ?? 1) > MAX_NESTING + 1) {
      refuse(`includes are nested more than ${MAX_NESTING} deep`);
    }
    const known = first?.isTranslated ? byLanguage.get(language) : first;
    if (known) return known;

    const cursor = { items, at: 0 };
    const reading = { pool, language, list };
    const result = { entries: [] as (Leaf | Branch)[], rowCount: 0, height: 1, hasHost: false, isTranslated: false };
    open.push(cursor);
    for (; cursor.at < items.length; cursor.at++) {
      // A list with translated URLs is validated once for each language, and `first` is the result for the first
      // language. An entry with no translations is the same in every language, so it is taken from `first`.
      const shared = first?.entries[cursor.at];
      const entry = shared && !shared.isTranslated ? shared : readEntry(items[cursor.at], reading);
      result.entries.push(entry);
      result.isTranslated ||= entry.isTranslated;
      limitRows((result.rowCount += entry.rowCount));
      if ('inner' in entry) {
        result.height = Math.max(result.height, 1 + entry.inner.height);
        result.hasHost ||= entry.inner.hasHost || 'host' in entry;
      }
    }
    open.pop();
    byLanguage.set(language, result);
    return result;
  }

  const place = (): string => {
    const labels = open.map(({ items, at }) => `entry ${at + 1}${describe(items[at])}`);
    if (labels.length > 6) labels.splice(2, labels.length - 5, '…');
    return labels.join(' > ') || 'createRouter()';
  };
  return within(place, () => list(entries, undefined));
}

function readEntry(item: unknown, reading: Reading): Leaf | Branch {
  if (Array.isArray(item)) {
    if (typeof item[0] === 'string') refuse('a tuple is an entry only inside patterns(); write url(regex, view)');
    return around(reading.list(item, reading.language));
  }
  if (isInclude(item)) refuse('include() is a target, not an entry; write urlSugar([], include(…))');
  const read =
    READERS.get(isRecord(item) && item.kind) ??
    refuse(`${show(item)} is not an entry; make one with path(), urlSugar() or url()`);
  return read(item as Definition, reading);
}
