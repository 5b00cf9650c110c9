// Warns of views that are written for Express. Such a view gets the context in place of `next`. It works until its
// first error, and then ends the process with "next is not a function".
import { unbound } from '../http/look-up.js';
import type { Settings } from '../http/settings.js';
import { listSome } from '../input/messages.js';
import { marksOf, METHODS, type Callable } from '../views/marks.js';

/** Strings and comments, which may hold any sign, and the signs that give a list of parameters its shape. */
const PIECE = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\/\*[^]*?\*\/|\/\/.*|[\w$]+|[()[\]{},]/g;

export function warnOfNext(settings: Settings): void {
  const seen = new Set<Callable>();
  const labels: string[] = [];
  const visit = (given: Callable, place: string): void => {
    const view = unbound(given);
    const methods = marksOf(view)[METHODS];
    if (seen.has(view) || (!methods && view.length < 2)) return;
    seen.add(view);
    if (methods) methods.forEach((inner) => visit(inner as Callable, place));
    else if (thirdParameterOf(view) === 'next') labels.push(view.name ? `${view.name} (${place})` : place);
  };
  for (const row of settings.resolver.rows) visit(settings.viewOf(row), row.pattern);
  for (const view of settings.errorViews()) visit(view, 'an error handler');
  if (labels.length === 0) return;
  console.warn(
    `urls-sugar: a view's third argument is the context, but these call it next: ${listSome(labels, 20)}. Calling it will throw. List each as middleware, before a view that passes: byMethod({ GET: [controller, (req, res, context) => context.pass()] }).`,
  );
}

function thirdParameterOf(view: Callable): string | undefined {
  const source = Function.prototype.toString.call(view);
  if (!source.includes('next')) return undefined;
  let [depth, commas] = [0, 0];
  for (const [piece] of source.matchAll(PIECE)) {
    if (piece[0] === '/') continue;
    if (commas === 2) return piece;
    if ('([{'.includes(piece)) depth++;
    else if (piece === ',' && depth === 1) commas++;
    else if (')]}'.includes(piece) && --depth === 0 && piece === ')') break;
  }
  return undefined;
}
