import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createRouter, DefinitionError, include, url } from 'urls-sugar';
import { needsNativeEngine } from '../../dist/regex/analyze.js';
import { matches } from '../../dist/regex/match.js';
import { parse } from '../../dist/regex/parse.js';
import { print } from '../../dist/regex/print.js';
import { compile } from '../../dist/regex/program.js';
import { rounds } from '../support/random.js';
import { randomRegex, randomSubject, regexWithLooks } from '../support/random-regex.js';

const TOKENS = [
  ...'ab()[]{}|*+?^$.-,1\\/<>=!:',
  '(?:',
  '(?<n>',
  '(?=',
  '(?<!',
  '[^',
  '{2}',
  '{1,2}',
  '{2,1}',
  '\\d',
  '\\W',
  '\\b',
  '\\1',
  '\\k<n>',
  '\\p{L}',
  '\\P{Ll}',
  '\\p{Nope}',
  '\\x61',
  '\\u0062',
  '\\u{1F600}',
  '\\ud83d',
  '\\ude00',
  '\\cJ',
  '\\0',
  '\\n',
  '\\s',
  '😀',
  '\\u{110000}',
  '\\q',
];

const captures = (regex, subject) => regex.exec(subject)?.slice();

function nativeOf(source, flags) {
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}

/** On a text of six characters, some nested repeats keep the native engine busy for many minutes. */
const LONGEST_UNANCHORED = 4;

function assertPrintsAlike(random, source, flags) {
  const native = new RegExp(source, `${flags}u`);
  const printed = new RegExp(
    print(parse(source, { ignoreCase: flags.includes('i'), dotAll: flags.includes('s') }).tree),
    'u',
  );
  for (let count = 0; count < 25; count++) {
    const subject = randomSubject(random, LONGEST_UNANCHORED);
    // Sticky, because the native engine may try an empty match in the middle of a surrogate pair.
    const [expected, actual] = [native, printed].map((regex) =>
      captures(new RegExp(regex, `${regex.flags}y`), subject),
    );
    assert.deepEqual(actual, expected, `${native} printed as ${printed} on ${JSON.stringify(subject)}`);
  }
}

test('a printed tree matches the same strings as its source, with the same captures', () => {
  for (const random of rounds(500)) {
    const flags = random.pick(['', '', 'i', 's']);
    assertPrintsAlike(random, randomRegex(random, { native: flags !== 'i' }), flags);
  }
});

test('any string of tokens is read as the native engine reads it, or gets DefinitionError', () => {
  let refused = 0;
  let accepted = 0;
  for (const random of rounds(4000)) {
    const source = random.list(1, 6, () => random.pick(TOKENS)).join('');
    // The escapes that only Django's tables may use, in a spelling that the native engine takes.
    const strict = source.replace(/\\(.)/gsu, (all, char) =>
      /[a-z\d]/i.test(char) ? all : `\\u{${char.codePointAt(0).toString(16)}}`,
    );
    const native = nativeOf(strict, 'uy');
    if (native && !/\(\?<(?![=!]|n>)/.test(source)) {
      accepted++;
      createRouter([url(source, 'view')]);
      const printed = new RegExp(print(parse(source).tree), 'uy');
      for (const subject of random.list(8, 8, () => randomSubject(random, 3))) {
        native.lastIndex = printed.lastIndex = 0;
        assert.deepEqual(captures(printed, subject), captures(native, subject), source);
      }
    } else if (!native) {
      refused++;
      assert.throws(
        () => createRouter([url(source, 'view')]),
        (error) => error instanceof DefinitionError && /offset \d+/.test(error.message),
        source,
      );
    }
  }
  assert.ok(accepted > 500 && refused > 500);
});

test('the linear matcher gives the native captures', () => {
  let matched = 0;
  let looks = 0;
  const sources = [randomRegex, regexWithLooks].flatMap((make) =>
    Array.from(rounds(500), (random) => [random, make(random)]),
  );
  for (const [random, source] of sources) {
    if (needsNativeEngine(parse(source).tree)) continue;
    if (/\(\?<?[=!]/.test(source)) looks++;
    const flags = random.pick(['', '', 'i']);
    const native = new RegExp(`^(?:${source})$`, `${flags}du`);
    const program = compile(parse(source, { ignoreCase: flags === 'i' }).tree);
    const slots = new Int32Array(program.slotCount);
    for (const subject of random.list(30, 30, () => randomSubject(random))) {
      const expected = native
        .exec(subject)
        ?.indices.slice(1)
        .flatMap((range) => range ?? [-1, -1]);
      const actual = matches(program, subject, 0, subject.length, slots, 0) ? [...slots] : undefined;
      assert.deepEqual(actual, expected, `${native} on ${JSON.stringify(subject)}`);
      if (actual) matched++;
    }
  }
  assert.ok(matched > 650 && looks > 250, `${matched} ${looks}`);
});

test('the linear matcher gives the native captures for counted runs on long texts', () => {
  for (const random of rounds(300)) {
    const run = () =>
      `(${random.pick(['a', '[ab]', '[^b]', '.'])}${random.pick(['*', '+', '*?', '{3,40}', '{0,70}', '{33}', '{35,}'])})${random.pick(['', '', 'b'])}`;
    const source = random.list(1, 3, run).join('');
    const program = compile(parse(source).tree);
    const slots = new Int32Array(program.slotCount);
    for (let count = 0; count < 10; count++) {
      const subject = random
        .list(1, 3, () => 'a'.repeat(random.between(0, 45)) + random.pick(['b', '😀', '']))
        .join('');
      const expected = new RegExp(`^${source}$`, 'du').exec(subject)?.indices.slice(1).flat();
      assert.deepEqual(
        matches(program, subject, 0, subject.length, slots, 0) ? [...slots] : undefined,
        expected,
        `${source} on ${subject}`,
      );
    }
  }
});

test('a url() under an include sees what remains of the path, as if it were all of it', () => {
  for (const random of rounds(600)) {
    const source = randomRegex(random, { native: random.chance(0.5) });
    // A lookbehind sees the include's text too.
    if (/\(\?<[=!]/.test(source)) continue;
    const native = new RegExp(source.endsWith('$') ? `^(?:${source})$` : `^[^]*?(?:${source})`, 'u');
    const router = createRouter([url('^x/', include([url(source, 'view')]))]);
    for (const subject of random.list(15, 15, () => randomSubject(random, LONGEST_UNANCHORED))) {
      assert.deepEqual(
        router.resolve(`/x/${random.pick([subject, encodeURI(subject)])}${random.pick(['', '?a'])}`)?.args,
        native.exec(subject)?.slice(1),
        `${source} on ${JSON.stringify(subject)}`,
      );
      assert.equal(router.routes[0].regex.test(`x/${subject}`), native.test(subject), source);
    }
  }
});

test('a choice of words keeps the native order', () => {
  for (const random of rounds(400)) {
    const words = random.list(2, 12, () => random.list(1, 4, () => random.pick(['a', 'b', '😀', '😁'])).join(''));
    const source = `(${words.join('|')})(${words.toReversed().join('|')})?(b*)`;
    const program = compile(parse(source).tree);
    const slots = new Int32Array(program.slotCount);
    for (const subject of random.list(10, 10, () => random.list(1, 3, () => random.pick([...words, 'b'])).join(''))) {
      const expected = new RegExp(`^${source}$`, 'du')
        .exec(subject)
        ?.indices.slice(1)
        .flatMap((range) => range ?? [-1, -1]);
      assert.deepEqual(
        matches(program, subject, 0, subject.length, slots, 0) ? [...slots] : undefined,
        expected,
        `${source} on ${subject}`,
      );
    }
  }
});
