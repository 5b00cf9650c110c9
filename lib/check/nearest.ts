// Finds the rows whose patterns look most like a path that matched none. The result is only a guess, for `explain` to
// show.
import { editDistance, show } from '../input/messages.js';
import { mayMatch } from '../reverse/slashes.js';
import { countFault } from '../reverse/values.js';
import { capturesOf, Row } from '../table/row.js';
import { restoreSlashes } from '../url/decode.js';

// Two limits keep the search for similar patterns fast on a very long path. Only the first 12 segments of the path
// are compared, and only the first 40 characters of each segment.
const MOST_SEGMENTS = 12;
const LONGEST_SEGMENT = 40;

export interface NearRow {
  readonly row: Row;
  /**
   * Explains why the row did not match, if that is easy to tell. For example: `"abc"` does not match the pattern of the
   * variable `pk`.
   */
  readonly remark: string | undefined;
}

function segmentsOf(path: string): string[] {
  return path.split('/').filter((segment) => segment !== '');
}

export function nearestRows(rows: readonly Row[], path: string, count: number): NearRow[] {
  const segments = segmentsOf(path).slice(0, MOST_SEGMENTS);
  const costs = new Map<string, number[]>();
  // Scores one segment of a pattern against each segment of the path, from 0 (equal) to 1 (nothing in common). A
  // pattern segment with a variable, such as `<pk>`, might match any text, so it always gets a middling 0.4.
  const costsOf = (wanted: string): number[] => {
    const known =
      costs.get(wanted) ??
      segments.map((whole) => {
        const segment = whole.slice(0, LONGEST_SEGMENT).toLowerCase();
        return /[<*([…]/.test(wanted)
          ? 0.4
          : editDistance(segment, wanted.toLowerCase()) / Math.max(segment.length, wanted.length);
      });
    costs.set(wanted, known);
    return known;
  };
  const distanceTo = ({ pattern }: Row): number =>
    segmentsOf(pattern).reduce(
      (above, wanted) => {
        const current = [above[0] + 1];
        costsOf(wanted).forEach((cost, at) =>
          current.push(Math.min(above[at] + cost, above[at + 1] + 1, current[at] + 1)),
        );
        return current;
      },
      Array.from({ length: segments.length + 1 }, (_, at) => at),
    )[segments.length];

  return rows
    .map((row) => ({ row, distance: distanceTo(row) }))
    .toSorted((a, b) => a.distance - b.distance)
    .slice(0, count)
    .map(({ row }) => ({ row, remark: remarkOn(row, segments) }));
}

function remarkOn(row: Row, segments: readonly string[]): string | undefined {
  const wanted = segmentsOf(row.pattern);
  if (wanted.length !== segments.length || wanted.some((each, at) => !each.includes('<') && each !== segments[at])) {
    return undefined;
  }
  for (const capture of capturesOf(row)) {
    const segment = segments[wanted.indexOf(`<${capture.name}>`)] as string | undefined;
    if (segment === undefined) continue;
    const items = capture.list ? segment.split(capture.list.separator) : [segment];
    const refused = items.find((item) => !mayMatch(capture, item));
    if (refused !== undefined) {
      return `${show(restoreSlashes(refused))} does not match ${capture.source}, the pattern of ${capture.name}`;
    }
    const miscount = countFault(capture, items.length);
    if (miscount) return miscount;
  }
  return undefined;
}
