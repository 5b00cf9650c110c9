// Random tables in which a variable can hold the text that follows it, as in `<path:project>/-/issues/`.
import { include, int, path, url } from 'urls-sugar';

const TEXTS = ['/', '/', '/-/', '/-/', '-', 'a', 'a/', '/a/', '.', '1', '/é/'];
const GREEDY = ['.+', '.+', '.*', '[^/]+', '[^/]*', '\\d+', '[a-]+', '[a/-]{1,3}', '[a/1]{2,}', '[a/]'];
const OTHERS = ['.+?', 'a|a/a', '(?:a/)+', '.{2}', '(?!a).+'];
const PIECES = [...TEXTS, 'a', 'a', '1', '1', '-/'];
const ODD_PIECES = ['%2F', '%2D', '%61', '%C3%A9', '😀', '%0A', '%3F', '9'.repeat(17)];

/** Has the shape of `randomTable`'s result. `piecesOf` holds each leaf's texts, with `undefined` for each variable. */
export function wildcardTable(random) {
  const variables = new Map();
  const leaves = [];
  const piecesOf = [];
  const part = (names, pieces, isLeaf) => {
    const isRegex = random.chance(0.6);
    const count = random.between(1, 2);
    let source = '';
    for (let at = 0; at < count; at++) {
      const name = `v${variables.size}`;
      const kind = isRegex ? undefined : random.pick(['path', 'path', 'str', 'slug', 'int']);
      const text = isLeaf && at === count - 1 && random.chance(0.3) ? '' : random.pick(TEXTS);
      variables.set(name, kind === 'int' ? { parse: int.parse } : {});
      names.push(name);
      pieces.push(undefined, text);
      source += isRegex
        ? `(?P<${name}>${random.pick(random.chance(0.85) ? GREEDY : OTHERS)})${text.replace('.', '\\.')}`
        : `<${kind}:${name}>${text}`;
    }
    return (target, options) =>
      isRegex ? url(`^${source}${isLeaf ? '$' : ''}`, target, options) : path(source, target, options);
  };
  const leaf = (outerNames, outerPieces) => {
    const [names, pieces, name] = [[...outerNames], [...outerPieces], `r${leaves.length}`];
    leaves.push({ name, names });
    piecesOf.push(pieces);
    return part(names, pieces, true)(name, { name });
  };
  const entries = random.list(1, 4, () => {
    if (random.chance(0.5)) return leaf([], []);
    const [names, pieces] = [[], []];
    return part(names, pieces, false)(include(random.list(1, 5, () => leaf(names, pieces))));
  });
  return { entries, variables, leaves, piecesOf };
}

/** A value that is made of the table's own texts, so that a path can often be cut in several ways. */
export function wildcardValue(random) {
  return random.list(1, random.pick([1, 1, 4]), () => random.pick(random.chance(0.05) ? ODD_PIECES : PIECES)).join('');
}

export function wildcardPath(random, { piecesOf }) {
  const pieces = random.pick(piecesOf).map((text) => text ?? wildcardValue(random));
  return `/${pieces.join('')}${random.pick(['', '', '', '?a/-/1/', '#/'])}`;
}
