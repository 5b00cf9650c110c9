// Normalises needless percent-escapes in a path: `/%61dmin/` becomes `/admin/`. The HTTP handler redirects to the
// normalised path rather than serving the original. Otherwise, a client could use `/%61dmin/` to get past a proxy that
// blocks `/admin/`.
import { stretchesIn } from '../resolve/stretches.js';
import { Row } from '../table/row.js';
import { decodePath, replaceCharacters } from '../url/decode.js';
import { hasNeedlessEscape } from '../url/target.js';

/**
 * Decodes needless percent-escapes, such as `%75` for `u`, where `path` matches the row's literal text. Stretches are
 * left alone. For the row `user/<name>/`, `/%75ser/%61/` becomes `/user/%61/`. `row` must match `path`.
 */
export function plainSpelling(row: Row, path: string, base: string): string {
  if (!hasNeedlessEscape(path)) return path;
  const stretches = stretchesIn(row, (decodePath(path) as string).slice(base.length));
  const isInStretch = (at: number): boolean => stretches.some(({ start, end }) => start <= at && at < end);
  return replaceCharacters(path, (written, char, at) =>
    hasNeedlessEscape(written) && !isInStretch(at - base.length) ? char : written,
  );
}
