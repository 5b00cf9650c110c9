import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createRouter, host, i18nPatterns, optional, url, urlSugar, variable } from 'urls-sugar';
import { changesSince, lockOf } from 'urls-sugar/check';
import { textsOver } from '../support/random-regex.js';
import { randomOrigin, randomPath, randomTable } from '../support/random-table.js';
import { rounds } from '../support/random.js';

// The rows are short and bounded, so that these are all their paths: brute force is then the whole truth.
const TEXTS = textsOver(['a', 'b', '/'], 6);

function randomSpec(random, id) {
  const element = (at) =>
    random.chance(0.4)
      ? random.pick(['a', 'b', 'ab'])
      : variable(`v${at}`, random.pick(['[ab]', '[ab]{1,2}', 'a[ab]?']));
  const pattern = random.chance(0.5)
    ? `^${random.list(1, 3, () => random.pick(['a', 'b', '/', '[ab]', '[a/]?', '(?:a|b/)', '[ab]{1,2}'])).join('')}$`
    : random.list(1, 2, (at) => (random.chance(0.3) ? optional(element(at)) : element(at)));
  return {
    id,
    pattern,
    use: random.pick([[], ['guard']]),
    hostname: random.pick([undefined, undefined, undefined, 'a.t', 'b.t']),
  };
}

function edited(random, specs) {
  const at = random.between(0, specs.length - 1);
  const others = specs.toSpliced(at, 1);
  const place = random.between(0, others.length);
  return random.pick([
    () => others,
    () => others.toSpliced(place, 0, specs[at]),
    () => specs.with(at, { ...specs[at], pattern: randomSpec(random).pattern }),
    () => specs.with(at, { ...specs[at], use: [], hostname: random.pick([undefined, specs[at].hostname, 'a.t']) }),
    () => specs.toSpliced(place, 0, randomSpec(random, `new${specs.length}${at}${place}`)),
  ])();
}

function routerOf(specs, i18n) {
  const entries = specs.map(({ id, pattern, use, hostname }) => {
    const entry = (Array.isArray(pattern) ? urlSugar : url)(pattern, id, { name: id, use });
    return hostname ? host(hostname, [entry]) : entry;
  });
  return createRouter(i18n ? [entries.slice(0, 1), i18nPatterns(i18n, entries.slice(1))] : entries);
}

const isOrdinary = (target) => !/\/\//.test(target.replace('https://', ''));
const toggled = (target) => (target.endsWith('/') ? target.slice(0, -1) : `${target}/`);

test('the changes are those of brute force, and each example is true', () => {
  const seen = { gone: 0, taken: 0, unguarded: 0, moved: 0 };
  for (const random of rounds(90)) {
    const hasHosts = random.chance(0.3);
    const i18n = random.chance(0.25) && {
      languages: ['a', 'b'],
      prefix: random.pick(['always', 'except-default', 'never']),
    };
    const first = random.list(2, 4, (at) => randomSpec(random, `r${at}`));
    const second = random.chance(0.3) ? edited(random, edited(random, first)) : edited(random, first);
    const [before, after] = [first, second].map((specs) =>
      routerOf(
        specs.map((spec) => (hasHosts ? spec : { ...spec, hostname: undefined })),
        i18n,
      ),
    );
    const lock = lockOf(before);
    assert.deepEqual(changesSince(lock, before), []);

    const paths = (i18n ? ['', 'a/', 'b/'] : ['']).flatMap((prefix) => TEXTS.map((text) => `/${prefix}${text}`));
    const targets = (hasHosts ? ['', 'https://a.t', 'https://b.t'] : ['']).flatMap((origin) =>
      paths.map((path) => origin + path),
    );
    const takenBy = new Map();
    const pathsOf = (row) => {
      if (!takenBy.has(row)) {
        const own = paths.filter((path) => row.regex.test(path.slice(1)));
        takenBy.set(row, `${row.host} ${own.some(isOrdinary) ? own.filter(isOrdinary) : own}`);
      }
      return takenBy.get(row);
    };
    const kindsAt = (target) => {
      const old = before.resolve(target)?.route;
      if (!old) return [];
      const direct = after.resolve(target)?.route;
      const now = direct ?? (/^(?:https:..[^/]*)?\/$/.test(target) ? undefined : after.resolve(toggled(target))?.route);
      if (!now) return ['gone'];
      const isElsewhere = after.routes.some(({ name }) => name === old.name);
      if (now.name !== old.name && (isElsewhere || pathsOf(now) !== pathsOf(old))) return ['taken'];
      return [...(old.use.length > now.use.length ? ['unguarded'] : []), ...(direct ? [] : ['moved'])];
    };

    // Which of two routes that take the very same paths is the old page, their patterns decide; `lock.test.js` has that.
    if (
      after.routes.some((row) =>
        after.routes.some((other) => other.name !== row.name && pathsOf(other) === pathsOf(row)),
      )
    ) {
      continue;
    }
    const [ofValues, changes] = [true, false].map((wanted) =>
      changesSince(lock, after).filter(({ message }) => message.includes('no longer gives its view') === wanted),
    );
    const context = `${lock}\n${lockOf(after)}\n${JSON.stringify(changes, null, 1)}`;
    for (const { example } of ofValues) {
      const [had, has] = [before.resolve(example), after.resolve(example) ?? after.resolve(toggled(example))].map(
        ({ kwargs }) => Object.values(kwargs),
      );
      const count = (values, value) => values.filter((each) => each === value).length;
      assert.ok(
        had.some((value) => count(has, value) < count(had, value)),
        `${example} ${context}`,
      );
    }
    const answered = targets.filter((target) => before.resolve(target));
    const kindsOf = (list) =>
      list.flatMap((target) => kindsAt(target).map((kind) => `${kind} ${before.resolve(target).name}`));
    const all = new Set(kindsOf(answered));
    // Once a row is known to lose a URL, what the slash redirect does with its others is not looked for.
    const expected = kindsOf(
      answered
        .filter(isOrdinary)
        .filter(
          (target) =>
            after.resolve(target) || !all.has(`gone ${before.resolve(target).name}`) || kindsAt(target)[0] === 'gone',
        ),
    );
    const reported = new Set(changes.map(({ kind, before: { name } }) => `${kind} ${name}`));
    // One finding may stand for several routes that moved together.
    if (!changes.some(({ message }) => /holds for \d+ more routes?/.test(message))) {
      assert.deepEqual(
        [...new Set(expected)].filter((each) => !reported.has(each)),
        [],
        context,
      );
    }
    for (const { kind, severity, before: locked, after: now, example, message } of changes) {
      seen[kind]++;
      if (kind === 'unguarded' && (!example || before.resolve(example)?.name !== locked.name)) {
        // The page has lost its guard at a new path, or behind earlier rows.
        assert.deepEqual([example ? after.resolve(example).route : now, now.use], [now, []], context);
        continue;
      }
      const { pattern, name, host: hostname, language } = before.resolve(example).route;
      assert.deepEqual(locked, { pattern, name, host: hostname, language }, context);
      assert.ok(kindsAt(example).includes(kind), context);
      assert.equal(
        now,
        (after.resolve(example) ?? (kind === 'gone' ? null : after.resolve(toggled(example))))?.route,
        context,
      );
      const own = answered.filter((target) => isOrdinary(target) && before.resolve(target).name === name);
      const keeps = own.some((target) => !/gone|taken/.test(kindsAt(target)));
      const [stays, takerIsNew] = [
        after.routes.some((row) => row.name === name),
        !before.routes.some((row) => row.name === now?.name),
      ];
      if (kind === 'gone') {
        assert.equal(
          severity === 'error',
          own.some((target) => kindsAt(target)[0] === 'gone'),
          context,
        );
        assert.equal(isOrdinary(example), severity === 'error', context);
      } else if (kind === 'taken' && !/more routes/.test(message)) {
        if (!isOrdinary(example)) assert.equal(severity, 'warning', context);
        else if (stays && !keeps) assert.equal(severity, 'error', context);
        else if (takerIsNew && stays) assert.equal(severity, 'warning', context);
      }
    }
  }
  assert.ok(
    Object.values(seen).every((count) => count > 1),
    JSON.stringify(seen),
  );
});

test('on any table, a path that changes its page has a finding, and a lock reads back as it was written', () => {
  let found = 0;
  for (const random of rounds(50)) {
    const { entries, dialect } = randomTable(random, { forLinks: true });
    const [before, after] = [entries, entries.slice(1)].map((list) => createRouter(list, { dialect }));
    assert.deepEqual(changesSince(lockOf(before).replaceAll('\n', ' \r\n'), before), []);
    const changes = changesSince(lockOf(before), after);
    for (const target of random.list(200, 200, () => randomOrigin(random) + randomPath(random))) {
      const old = before.resolve(target);
      if (!old || after.resolve(target)) continue;
      found++;
      assert.ok(changes.length > 0, `${target} ${lockOf(before)}`);
    }
    for (const { before: locked, example } of changes.filter(
      (change) => change.example && !changes.some(({ kind }) => kind === 'unchecked'),
    )) {
      assert.equal(before.resolve(example)?.route.pattern, locked.pattern, `${example} ${lockOf(before)}`);
    }
  }
  assert.ok(found > 100, `${found}`);
});
