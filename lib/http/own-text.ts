// A row's own text has one spelling, so that a guard in front that reads the raw path cannot be passed with another.
import { stretchesIn } from '../resolve/stretches.js';
import { Row } from '../table/row.js';
import { decodePath } from '../url/decode.js';
import { hasNeedlessEscape } from '../url/target.js';

/** One character of a raw path that is well-formed. */
const CHARACTER = /%[c-f][\da-f](?:%[89ab][\da-f])+|%[\da-f]{2}|[^]/giu;

/** A raw path that the row matches, without the needless escapes in its own text. Those in values stay. */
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
