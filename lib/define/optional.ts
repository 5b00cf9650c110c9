import { refuse } from '../errors/options.js';
import { MAX_NESTING } from '../regex/parse.js';
import type { Element, Optional } from '../types/elements.js';
import { NONE } from './part.js';
import { snapshot } from './snapshot.js';
import { ELEMENT_KINDS, limitExpansions, readElements, type Expansion } from './sugar-parts.js';

const mark = ELEMENT_KINDS.add('urls-sugar.optional', ({ elements }: Optional, reading) => {
  if (++reading.depth > MAX_NESTING) refuse(`optionals are nested more than ${MAX_NESTING} deep`);
  // Each optional adds an expansion at least, so this stops a huge entry before it is read whole.
  limitExpansions(++reading.optionalCount + 1);
  const { count, expansions } = readElements(elements, reading);
  reading.depth--;
  const present = (): Expansion[] =>
    expansions().map(({ pieces, optionalCount }) => ({ pieces, optionalCount: optionalCount + 1 }));
  return { count: count + 1, expansions: () => [...present(), { pieces: NONE, optionalCount: 0 }] };
});

/** All of these elements or none. */
export function optional<const Elements extends readonly Element[]>(...elements: Elements): Optional<Elements> {
  return mark({ kind: 'urls-sugar.optional', elements: snapshot(elements) });
}
