import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { createRouter, optional, url, urlSugar, variable } from 'urls-sugar';
import { check } from 'urls-sugar/check';
import { automatonOf } from '../../dist/regex/automaton.js';
import { parse } from '../../dist/regex/parse.js';
import { rounds } from '../support/random.js';
import { randomRegex, randomSubject } from '../support/random-regex.js';
import { randomPath, randomTable } from '../support/random-table.js';

/** Every text of up to `length` of these characters. */
function textsOver(chars, length) {
  return length === 0
    ? ['']
    : ['', ...textsOver(chars, length - 1).flatMap((text) => chars.map((char) => char + text))];
}

// These rows are short and bounded, so that `PATHS` holds every path of each: brute force is then the whole truth.
const PATHS = textsOver(['a', 'b', '/'], 6);

function boundedEntry(random, at) {
  if (random.chance(0.3)) {
    return url(
      `^${random.list(1, 3, () => random.pick(['a', 'b', '/', '[ab]', '[a/]?', '(?:a|b/)', '[ab]{1,2}'])).join('')}$`,
      at,
    );
  }
  const element = (place) =>
    random.chance(0.4)
      ? random.pick(['a', 'b', 'ab'])
      : variable(`v${place}`, random.pick(['[ab]', '[ab]{1,2}', 'a[ab]?', '[ab]b']));
  return urlSugar(
    random.list(1, 2, (place) => (random.chance(0.35) ? optional(element(place)) : element(place))),
    at,
  );
}

test('the findings are those of brute force', () => {
  const seen = { unreachable: 0, ambiguous: 0, overlap: 0 };
  for (const random of rounds(400)) {
    const router = createRouter(random.list(1, 4, (at) => boundedEntry(random, at)));
    const { routes } = router;
    const paths = new Map(routes.map((row) => [row, PATHS.filter((path) => row.regex.test(path))]));
    const winner = (path) => routes.find((row) => row.regex.test(path));
    const reading = (row, path) => ({ ...row.regex.exec(path).groups });
    const findings = check(router);
    const found = (kind) => findings.filter((finding) => finding.kind === kind);
    const context = routes.map(({ regex }) => regex.source).join('  ');

    const unreachable = routes.filter((row) => paths.get(row).every((path) => winner(path) !== row));
    assert.deepEqual(
      found('unreachable').map(({ route }) => route),
      unreachable,
      context,
    );

    const ambiguous = routes.filter((row) =>
      paths
        .get(row)
        .some(
          (path) =>
            winner(path).view === row.view && !isDeepStrictEqual(reading(winner(path), path), reading(row, path)),
        ),
    );
    assert.deepEqual(
      new Set(found('ambiguous').map(({ route }) => route.view)),
      new Set(ambiguous.map(({ view }) => view)),
      context,
    );

    const overlaps = routes
      .filter((row) => !unreachable.includes(row))
      .flatMap((row) =>
        paths
          .get(row)
          .map(winner)
          .filter(
            (other) =>
              other.view !== row.view &&
              !paths.get(other).every((path) => routes.some((own) => own.view === row.view && own.regex.test(path))),
          )
          .map((other) => `${other.view} ${row.view}`),
      );
    assert.deepEqual(
      new Set(found('overlap').map(({ route, other }) => `${other.view} ${route.view}`)),
      new Set(overlaps),
      context,
    );

    for (const { kind, route, other, example } of findings) {
      seen[kind]++;
      assert.ok(route.regex.test(example.slice(1)) && router.resolve(example).route === other, context);
    }
  }
  assert.ok(
    Object.values(seen).every((count) => count > 15),
    JSON.stringify(seen),
  );
});

test('on any table, no row that is called unreachable is reached, and each example is real', () => {
  let examples = 0;
  for (const random of rounds(60)) {
    const router = createRouter(randomTable(random).entries);
    const findings = check(router);
    const unreachable = findings.filter(({ kind }) => kind === 'unreachable').map(({ route }) => route);
    for (const path of random.list(300, 300, () => randomPath(random))) {
      assert.ok(!unreachable.includes(router.resolve(path)?.route), path);
    }
    for (const { example, other } of findings.filter((finding) => finding.example)) {
      examples++;
      assert.equal(router.resolve(example).route, other);
    }
  }
  assert.ok(examples > 20);
});

test('an automaton accepts what the native engine matches', () => {
  for (const random of rounds(500)) {
    const source = randomRegex(random);
    const start = automatonOf(parse(source).tree);
    for (const subject of random.list(20, 20, () => randomSubject(random))) {
      const codes = Array.from(subject, (char) => char.codePointAt(0));
      const end = codes.reduce(
        (state, code) => state?.edges().find(({ range }) => range[0] <= code && code <= range[1])?.target,
        start,
      );
      assert.equal(
        end?.accepts ?? false,
        new RegExp(`^(?:${source})$`, 'u').test(subject),
        `${source} on ${JSON.stringify(subject)}`,
      );
    }
  }
});
