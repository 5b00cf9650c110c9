// Verifies the links in the text of one template.
import { MOST_ARGUMENTS, ScanError, type HelperCall, type Scanner } from './calls.js';
import type { Trial } from './trial.js';

/** Something to say of a place in a template. Lines and columns count from 1, and a column counts code points. */
export interface Remark {
  readonly line: number;
  readonly column: number;
  readonly message: string;
}

export interface Verified {
  /** How many calls were checked. */
  readonly links: number;
  readonly unchecked: readonly Remark[];
  readonly errors: readonly Remark[];
}

interface Note {
  readonly at: number;
  readonly message: string;
}

export function verifyTemplate(saved: string, scan: Scanner, helpers: ReadonlySet<string>, trial: Trial): Verified {
  const text = saved.replace(/\r\n?/g, '\n');
  const calls: HelperCall[] = [];
  const [unchecked, errors]: Note[][] = [[], []];
  try {
    scan(text, helpers, calls);
  } catch (error) {
    if (!(error instanceof ScanError)) throw error;
    errors.push(error);
  }
  for (const call of calls) {
    const doubt = doubtAbout(call);
    const fault = doubt ? undefined : trial.faultIn(call);
    if (doubt) unchecked.push({ at: call.at, message: doubt });
    if (fault) errors.push({ at: call.at, message: fault });
  }
  return { links: calls.length - unchecked.length, unchecked: located(unchecked, text), errors: located(errors, text) };
}

function doubtAbout({ doubt, given }: HelperCall): string | undefined {
  if (doubt) return doubt;
  if (typeof given[0] !== 'string') return 'its name is not a literal string';
  return given.length > MOST_ARGUMENTS ? `it has more than ${MOST_ARGUMENTS} arguments` : undefined;
}

/** Gives each note its line and column, in one pass over the text. */
function located(notes: readonly Note[], text: string): Remark[] {
  let [position, line, column] = [0, 1, 1];
  return notes
    .toSorted((a, b) => a.at - b.at)
    .map(({ at, message }) => {
      for (const char of text.slice(position, at)) {
        line += Number(char === '\n');
        column = char === '\n' ? 1 : column + 1;
      }
      position = at;
      return { line, column, message };
    });
}
