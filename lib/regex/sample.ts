// Makes up example texts that a pattern matches.
import type { Node } from './tree.js';

const LETTERS_AND_DIGITS = [...'abcdefghijklmnopqrstuvwxyz1234567890'];

/**
 * An example text repeats a pattern at most this many times, even for `a{99999}`. A longer example would be useless,
 * because by default the router rejects paths of more than 8,192 characters.
 */
const MOST_REPEATS = 9000;

/** Picks one of `count` options, by returning a whole number from 0 to `count - 1`. */
export type Chooser = (count: number) => number;

/**
 * Returns an example text for the regex. For a character class, it picks a character from `usualChars` if one fits.
 * Assertions such as lookaheads are ignored, so the caller must test that the text really matches.
 */
export function sampleOf(tree: Node, choose: Chooser, usualChars: readonly string[] = LETTERS_AND_DIGITS): string {
  const groups = new Map<symbol, string>();
  const sample = (node: Node): string => {
    switch (node.type) {
      case 'text':
        return node.text;
      case 'chars': {
        const usual = usualChars.filter((char) => node.set.has(char.charCodeAt(0)));
        return usual.length > 0 ? usual[choose(usual.length)] : node.sample;
      }
      case 'sequence':
        return node.items.map(sample).join('');
      case 'choice':
        return sample(node.options[choose(node.options.length)]);
      case 'repeat': {
        // Skips `IGNORED_START` and `IGNORED_END`, so that the example for `^feed` is just `feed`.
        if ('ignores' in node) return '';
        const spare = Math.min(node.max - node.min, node.body.type === 'chars' ? 9 : 2);
        const length = Math.min(node.min + choose(spare + 1), MOST_REPEATS);
        return Array.from({ length }, () => sample(node.body)).join('');
      }
      case 'group':
        return groups.set(node.id, sample(node.body)).get(node.id) as string;
      case 'backreference':
        return groups.get(node.id) ?? '';
      case 'scope':
        return sample(node.body);
      default:
        return '';
    }
  };
  return sample(tree);
}

/**
 * Returns up to 12 different example texts for the regex, with the simplest first. The others vary the alternatives,
 * repeat counts and characters. The same regex always gives the same texts.
 */
export function variedSamplesOf(tree: Node): string[] {
  let seed = 1;
  // This is Park and Miller's random number generator, with a fixed seed.
  const choose: Chooser = (count) => (seed = (seed * 48_271) % 0x7fffffff) % count;
  const withPunctuation = [...'ab12-_.@/'];
  return [
    ...new Set([
      sampleOf(tree, () => 0),
      sampleOf(tree, (count) => count - 1, ['1', 'a']),
      ...Array.from({ length: 10 }, (_, at) => sampleOf(tree, choose, at < 5 ? LETTERS_AND_DIGITS : withPunctuation)),
    ]),
  ];
}
