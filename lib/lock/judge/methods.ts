// Reads what a line of the lock does for one method. A `byMethod` may redirect GET, and still be a page for POST.
import { attempt } from '../../input/predicates.js';
import type { Known, Line } from '../file/line.js';

/** What a row does for one method. */
export interface Handling {
  readonly view: string | undefined;
  /** The row's middleware, and then the method's own. */
  readonly use: readonly Known[];
  /** The target, if the view is a `redirectTo`. */
  readonly redirect: string | undefined;
}

/** Lists the methods that a line serves. A plain view serves all alike, so GET stands for them. */
export function methodsIn({ methods }: Line): string[] {
  return methods.length > 0 ? methods.map(({ method }) => method) : ['GET'];
}

/** Returns `undefined` if the line is a `byMethod` without that method. */
export function handlingOf({ methods, view, use, redirect }: Line, method: string): Handling | undefined {
  if (methods.length === 0) return { view, use, redirect };
  const own = methods.find((each) => each.method === method);
  if (!own) return undefined;
  // The field `redirect` is GET's. For another method, the file has the target only in the view's name.
  const quoted = /^redirectTo\((".*")\)$/s.exec(own.view ?? '')?.[1];
  const isAsGet = own.view === methods.find((each) => each.method === 'GET')?.view;
  const target = isAsGet ? redirect : quoted && attempt(() => JSON.parse(quoted) as string);
  return {
    view: target === undefined ? (own.view ?? undefined) : undefined,
    use: [...use, ...own.use],
    redirect: target,
  };
}

export function redirectIn(line: Line, method: string): string | undefined {
  return handlingOf(line, method)?.redirect;
}

/** Returns true if a line has a view of its own for some method, and does not only redirect. */
export function isPage(line: Line): boolean {
  return line.redirect === undefined || methodsIn(line).some((method) => redirectIn(line, method) === undefined);
}
