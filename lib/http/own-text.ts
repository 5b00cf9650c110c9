// Removes needless escapes from the literal text of a path, as in `/%61dmin/`. The handler redirects such a request,
// because a proxy or a framework that guards `/admin/` by its raw text would not have recognised it.
import { stretchesIn } from '../resolve/stretches.js';
import { Row } from '../table/row.js';
import { decodePath } from '../url/decode.js';
import { hasNeedlessEscape } from '../url/target.js';

/** Matches one character of a well-formed raw path, whether it is plain or escaped. */
const CHARACTER = /%[c-f][\da-f](?:%[89ab][\da-f])+|%[\da-f]{2}|[^]/giu;

/**
 * Returns the raw path without needless escapes in the row's literal text. Escapes in values stay. The row must match
 * the path.
 */
export function plainSpelling(row: Row, path: string, base: string): string {
  if (!hasNeedlessEscape(path)) return path;
  const stretches = stretchesIn(row, (decodePath(path) as string).slice(base.length));
  let next = -base.length;
  return path.replace(CHARACTER, (sent) => {
    const char = decodePath(sent) as string;
    const at = next;
    next += char.length;
    return hasNeedlessEscape(sent) && !stretches.some(({ start, end }) => start <= at && at < end) ? char : sent;
  });
}
