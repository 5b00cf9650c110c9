// Whether two lines are the same page, and what one has lost against the other.
import type { Known, Line } from './line.js';

export function viewsOf({ view, methods }: Line): string[] {
  return [view, ...methods.map((each) => each.view)].filter((each) => each !== null);
}

/** A redirect is known by its target too. */
export function shareNameOrView(before: Line, after: Line): boolean {
  if (after.name !== undefined && (after.name === before.name || after.name === before.redirect)) return true;
  return viewsOf(before).some((view) => viewsOf(after).includes(view));
}

export function lostMethods(before: Line, after: Line): string[] {
  if (after.methods.length === 0) return [];
  const lost = before.methods
    .map(({ method }) => method)
    .filter((method) => !after.methods.some((each) => each.method === method));
  return lost.includes('GET') ? lost.filter((method) => method !== 'HEAD') : lost;
}

/** What some method no longer meets on its way through these lines. Nameless middleware is counted. */
export function lostMiddleware(before: Line, way: readonly Line[]): Known[] {
  const useOf = ({ use, methods }: Line, method: string): readonly Known[] => [
    ...use,
    ...(methods.find((each) => each.method === method)?.use ?? []),
  ];
  const last = way[way.length - 1];
  // A view that is no `byMethod` answers any method.
  const served = (before.methods.length > 0 ? before : last).methods.map(({ method }) => method);
  const losses = (served.length > 0 ? served : ['GET'])
    .filter(
      (method) =>
        !lostMethods(before, last).includes(method) &&
        !(method === 'HEAD' && lostMethods(before, last).includes('GET')),
    )
    .map((method) => {
      const met = way.flatMap((line) => useOf(line, method));
      // A redirect and its page are two requests, so their nameless middleware does not add up.
      let nameless = Math.max(...way.map((line) => useOf(line, method).filter((each) => each === null).length));
      return useOf(before, method).filter((each) => (each === null ? nameless-- <= 0 : !met.includes(each)));
    });
  return losses.find(({ length }) => length > 0) ?? [];
}
