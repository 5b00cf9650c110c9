// Whether one text fits its own pattern, apart from the row.
import { dependsOnContext } from '../regex/analyze.js';
import { matches } from '../regex/match.js';
import { compile, type Program } from '../regex/program.js';
import type { Node } from '../regex/tree.js';
import type { Capture } from '../table/row.js';
import { ESCAPED_SLASH, escapeSlashes } from '../url/decode.js';

/** A text with more slashes than this has them all kept or all escaped. */
const MOST_MIXED = 6;
const NO_SLOTS = new Int32Array(0);

const programs = new WeakMap<Node, Program | undefined>();

/**
 * The text as it is, if the pattern may take it with its slashes all kept or all escaped. Otherwise
 * the text with those slashes escaped that must be, as in `a/b/c` for `[^/]+/[^/]+`; or `undefined`.
 */
export function fitted({ item }: Capture, text: string): string | undefined {
  if (!programs.has(item)) programs.set(item, dependsOnContext(item) ? undefined : compile(item));
  const program = programs.get(item);
  if (!program) return text;
  const slots = program.slotCount > 0 ? new Int32Array(program.slotCount) : NO_SLOTS;
  const fits = (each: string): boolean => matches(program, each, 0, each.length, slots, 0);
  if (fits(text) || (text.includes('/') && fits(escapeSlashes(text)))) return text;

  const [first, ...others] = text.split('/');
  if (others.length < 2 || others.length > MOST_MIXED) return undefined;
  return others
    .reduce((heads, next) => heads.flatMap((head) => [`${head}/${next}`, head + ESCAPED_SLASH + next]), [first])
    .find(fits);
}

/** False only if the pattern refuses the text wherever it stands. */
export function mayMatch(capture: Capture, text: string): boolean {
  return fitted(capture, text) !== undefined;
}
