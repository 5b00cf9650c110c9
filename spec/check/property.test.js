import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { createRouter, host, optional, path as djangoPath, url, urlSugar, variable } from 'urls-sugar';
import { check } from 'urls-sugar/check';
import { automatonOf, hasAutomaton } from '../../dist/regex/automaton.js';
import { parse } from '../../dist/regex/parse.js';
import { rounds } from '../support/random.js';
import { randomRegex, randomSubject, regexWithLooks, textsOver } from '../support/random-regex.js';
import { randomOrigin, randomPath, randomTable } from '../support/random-table.js';

// These rows are short and bounded, so that `PATHS` holds every path of each: brute force is then the whole truth.
const PATHS = textsOver(['a', 'b', '/'], 6);

const HOSTNAMES = { 'a.t': ['a.t'], 'b.t': ['b.t'], '<one:h>.t': ['a.t', 'b.t'] };

function boundedEntry(random, at) {
  if (random.chance(0.3)) {
    return url(
      `^${random.list(1, 3, () => random.pick(['a', 'b', '/', '[ab]', '[a/]?', '(?:a|b/)', '[ab]{1,2}'])).join('')}$`,
      at,
    );
  }
  if (random.chance(0.2)) {
    const route = random
      .list(1, 3, (place) => random.pick(['a', 'b/', `<one:v${place}>`, `<one:v${place}>/`]))
      .join('');
    return djangoPath(route, at, { converters: { one: '[ab]' } });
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
  for (const random of rounds(200)) {
    const hasHosts = random.chance(0.3);
    const placed = (entry) =>
      hasHosts && random.chance(0.7)
        ? host(random.pick(Object.keys(HOSTNAMES)), [entry], { converters: { one: '[ab]' } })
        : entry;
    const router = createRouter(random.list(1, 4, (at) => placed(boundedEntry(random, at))));
    const { routes } = router;
    // Here a path is a pair of a host name and a text.
    const hostnamesOf = (row) => HOSTNAMES[row.host] ?? (hasHosts ? ['', 'a.t', 'b.t'] : ['']);
    const takes = (row, [hostname, text]) => hostnamesOf(row).includes(hostname) && row.regex.test(text);
    const paths = new Map(
      routes.map((row) => [
        row,
        PATHS.filter((text) => row.regex.test(text)).flatMap((text) =>
          hostnamesOf(row).map((hostname) => [hostname, text]),
        ),
      ]),
    );
    const winner = (path) => routes.find((row) => takes(row, path));
    const reading = (row, [, text]) => ({ ...row.regex.exec(text).groups });
    const findings = check(router).filter(({ kind }) => kind !== 'suspicious');
    const found = (kind) => findings.filter((finding) => finding.kind === kind);
    const context = routes.map((row) => `${row.host} ${row.regex.source}`).join('  ');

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
              !paths
                .get(other)
                .filter(([hostname]) => other.host !== undefined || hostnamesOf(row).includes(hostname))
                .every((path) => routes.some((own) => own.view === row.view && takes(own, path))),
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
      assert.ok(
        route.regex.test(example.replace(/^(?:https:..[^/]*)?./, '')) && router.resolve(example).route === other,
        context,
      );
    }
  }
  assert.ok(
    Object.values(seen).every((count) => count > 7),
    JSON.stringify(seen),
  );
});

test('on any table, no row that is called unreachable is reached, and each example is real', () => {
  let examples = 0;
  for (const random of rounds(60)) {
    const { entries, dialect } = randomTable(random);
    const router = createRouter(entries, { dialect });
    const findings = check(router);
    const unreachable = findings.filter(({ kind }) => kind === 'unreachable').map(({ route }) => route);
    for (const path of random.list(300, 300, () => randomOrigin(random) + randomPath(random))) {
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
  const sources = [randomRegex, regexWithLooks].flatMap((make) =>
    Array.from(rounds(170), (random) => [random, make(random)]),
  );
  for (const [random, source] of sources) {
    if (!hasAutomaton(parse(source).tree)) continue;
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
