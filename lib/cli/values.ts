// Turns the `key=value` arguments of `urls-sugar reverse` into values for `reverse`.
import type { Capture } from '../define/part.js';
import { isScalar } from '../input/predicates.js';
import { show } from '../input/messages.js';
import { parseItem } from '../resolve/kwargs.js';
import { mayMatch } from '../reverse/slashes.js';
import { internalsOf, type SomeRouter } from '../router.js';

/**
 * Converts a command-line argument to the value that `reverse` expects. Usually that is the string itself. But a route
 * variable may have a custom converter, whose `format` function writes, say, a `Date` into the URL. The argument
 * `2024-01-31` must then be parsed into a `Date` first.
 */
function typed(word: string, capture: Capture | undefined): unknown {
  return (capture?.converter?.format && mayMatch(capture, word) ? parseItem(capture, word) : undefined) ?? word;
}

/**
 * Parses command-line arguments such as `pk=3` into values for `reverse`. Routes that share `name` may parse the same
 * argument differently, one as a `Date` and another as a string. So this returns one set of values for each route, and
 * the caller tries each set in turn.
 */
export function readValues(
  router: SomeRouter,
  name: string,
  currentApp: string | undefined,
  words: readonly string[],
): object[] {
  const bare = words.filter((word) => word.indexOf('=') < 1);
  if (bare.length > 0 && bare.length < words.length) {
    throw new Error(`${show(bare[0])} is not key=value; give keys to all the values or to none`);
  }
  const wordsByKey = new Map<string, string[]>();
  for (const word of bare.length > 0 ? [] : words) {
    const key = word.slice(0, word.indexOf('='));
    wordsByKey.set(key, [...(wordsByKey.get(key) ?? []), word.slice(key.length + 1)]);
  }

  const { reverser } = internalsOf(router);
  return reverser.buildersFor(name, currentApp).map((builder) => {
    const captures = builder.slots.map(({ capture }) => capture);
    if (bare.length > 0) return bare.map((word, at) => typed(word, captures[at]));
    return Object.fromEntries(
      Array.from(wordsByKey, ([key, texts]) => {
        const extra = builder.extra[key];
        const values = texts.map((text) =>
          isScalar(extra) && String(extra) === text
            ? extra
            : typed(
                text,
                captures.find((capture) => capture.name === key),
              ),
        );
        return [key, values.length > 1 ? values : values[0]];
      }),
    );
  });
}
