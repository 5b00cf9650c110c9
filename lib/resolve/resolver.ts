import { Row } from '../table/row.js';
import { readPath, type Bounds } from '../url/bounds.js';
import { ESCAPED_SLASH } from '../url/decode.js';
import { needsReading } from '../url/target.js';
import { capturedTexts, readGeneral, readSimple, type Args, type Kwargs } from './layout.js';
import { Found, PrefixIndex } from './prefix-index.js';

export interface RowMatch {
  view: unknown;
  kwargs: Kwargs;
  args: Args;
  name: string | undefined;
  route: Row;
}

export class Resolver {
  readonly index: PrefixIndex;
  /** The longest target that may be searched without being read first; -1 if the base itself needs reading. */
  readonly #longestRaw: number;

  constructor(
    readonly rows: readonly Row[],
    readonly bounds: Bounds,
  ) {
    this.index = new PrefixIndex(rows);
    this.#longestRaw = bounds.base.split('').some((unit) => needsReading(unit.charCodeAt(0)))
      ? -1
      : bounds.maxPathLength;
  }

  resolve(target: string): RowMatch | null {
    const { base } = this.bounds;
    let lowest = 0;
    // Most paths read the same decoded, and are matched in one pass.
    if (
      target.length <= this.#longestRaw &&
      (base.length === 1 ? target.charCodeAt(0) === 0x2f : target.startsWith(base))
    ) {
      const row = this.index.find(target, base.length, true, 0, this.rows.length);
      if (row === Found.Nothing) return null;
      if (row !== Found.Unread) {
        const match = this.#read(row, target, false);
        if (match) return match;
        lowest = row + 1;
      }
    }
    const path = readPath(target, this.bounds);
    return typeof path === 'string' ? this.match(path, lowest, this.rows.length) : null;
  }

  /** The first row from `lowest` on, and below `limit`, that takes a path as `readPath` gives it. */
  match(path: string, lowest: number, limit: number): RowMatch | null {
    const hasEscapedSlash = path.includes(ESCAPED_SLASH);
    for (;;) {
      const row = this.index.find(path, this.bounds.base.length, false, lowest, limit);
      if (row === Found.Nothing) return null;
      const match = this.#read(row, path, hasEscapedSlash);
      if (match) return match;
      lowest = row + 1;
    }
  }

  /** The match for the row just found, unless a converter refuses. */
  #read(row: number, text: string, hasEscapedSlash: boolean): RowMatch | undefined {
    const route = this.rows[row];
    const { layout, bounds } = this.index;
    if (layout.names !== undefined && !hasEscapedSlash) {
      const kwargs = readSimple(layout.names, layout.converted, text, bounds);
      return kwargs && { view: route.view, kwargs, args: [], name: route.name, route };
    }
    const values = readGeneral(route, capturedTexts(text, bounds, layout.captureCount));
    return values && { view: route.view, kwargs: values.kwargs, args: values.args, name: route.name, route };
  }
}
