const ATOMS = [
  'a',
  'a',
  'b',
  'b',
  '/',
  '-',
  'ab',
  '.',
  '[ab]',
  '[^a]',
  '[^/]',
  '\\w',
  '\\d',
  '\\W',
  '[a-]',
  '😀',
  '[a😀]',
  '\\p{L}',
  'K',
  '[^]',
  '[]',
];
const QUANTIFIERS = ['*', '+', '?', '*?', '+?', '??', '{2}', '{0,2}', '{1,3}', '{2,}', '{0,2}?', '{0}', '{1}'];
const ASSERTIONS = ['^', '$', '\\b', '\\B'];

const SUBJECT_CHARS = ['a', 'a', 'a', 'b', 'b', '/', '-', '1', '😀', 'é', 'k', '\u212a', '\n'];

/** A valid regex source. With `native`, it may have lookarounds and backreferences. */
export function randomRegex(random, { native = false, name = () => undefined, depth = 3 } = {}) {
  let groups = 0;
  const choice = (level) =>
    random.list(1, random.chance(0.3) ? 3 : 1, () => random.list(0, 3, () => term(level)).join('')).join('|');
  const atom = (level) => {
    if (native && groups > 0 && random.chance(0.1)) return `(?:\\${random.between(1, groups)})`;
    if (level === 0 || random.chance(0.55)) return random.pick(ATOMS);
    if (random.chance(0.4)) return `(?:${choice(level - 1)})`;
    groups++;
    const label = name();
    return `(${label ? `?<${label}>` : ''}${choice(level - 1)})`;
  };
  const term = (level) => {
    if (random.chance(0.07)) return random.pick(ASSERTIONS);
    if (native && level > 0 && random.chance(0.08)) {
      return `(?${random.pick(['=', '!', '<=', '<!'])}${choice(level - 1)})`;
    }
    return atom(level) + (random.chance(0.45) ? random.pick(QUANTIFIERS) : '');
  };
  return choice(depth);
}

export function randomSubject(random, longest = 6) {
  return random.list(0, longest, () => random.pick(SUBJECT_CHARS)).join('');
}

/** Like `randomRegex`, but each has lookarounds. They are shallow, because the native engine must be able to check them. */
export function regexWithLooks(random) {
  const look = () =>
    `(?${random.pick(['=', '!', '<=', '<!'])}${randomRegex(random, { native: true, depth: 1 })
      .replace(/\((?!\?)/g, '(?:')
      .replace(/\\\d|[*+]|(?<=,)(?=\})/g, (text) => (text === '' ? '3' : text[0] === '\\' ? 'a' : '{0,2}'))})`;
  const piece = () =>
    random.pick([look, look, () => `(?:${look()}.)*`, () => `(${randomRegex(random, { depth: 1 })})`, () => '.*'])();
  return random.list(2, 4, piece).join('');
}

/** Every text of up to `length` of these characters. */
export function textsOver(chars, length) {
  return length === 0
    ? ['']
    : ['', ...textsOver(chars, length - 1).flatMap((text) => chars.map((char) => char + text))];
}
