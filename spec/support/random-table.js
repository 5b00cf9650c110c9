import {
  constant,
  host,
  i18nPatterns,
  include,
  int,
  optional,
  path,
  rest,
  slug,
  str,
  url,
  urlSugar,
  variable,
} from 'urls-sugar';
import { randomRegex } from './random-regex.js';
import { HOST_CONVERTERS, HOSTS } from './scan.js';

const EVEN_LENGTH = { pattern: '[ab]+', parse: (text) => (text.length % 2 === 0 ? text : undefined) };
const PATTERNS = [
  str,
  str,
  int,
  slug,
  rest,
  EVEN_LENGTH,
  '[ab]+',
  'a|ab',
  '[ab]{2}',
  '.*',
  '\\w*',
  '[^/]{1,2}',
  /[a-b]+/i,
  '(a)\\1?',
  '(?!b)\\w+',
  '(?!a$|ab/)[^/]+(?<!\\.b)',
  '(?=.*b)\\w+',
  'ab|a|abab|b|é|a\\.b',
];
const WORDS = ['a', 'b', 'ab', 'a', 'b', '1', 'it', 'é', 'a.b', '%', '😀', 'a?'];
const REGEXES = [
  '^a/(?P<N>\\d+)/$',
  '^(?P<N>[^/]+)/?$',
  '^a/',
  'b/$',
  'ab',
  '^(\\w+)/(\\w+)?',
  '^(?:(?P<N>[ab]+)/)?b',
  '^(?P<N>.+)\\.(?P<M>\\w+)$',
  '^(?:a|b)/(?P<N>.*)$',
  '(?:^|/)a',
  '^(?P<N>\\w)-(?P=N)/',
  '^$',
  '',
  '^(?P<N>a(?P<M>b)?)/$',
  '^(?:a(?P<N>[^/]+)/)?(?:b(?P<M>[^/]+)/)?$',
  '^(?:a/(?P<N>\\w+)|b/(?P<M>.+))/',
  '^(?P<N>.+?)/(?P<M>[^/]+/[^/]+)$',
];
const PATH_PIECES = [
  'a',
  'b',
  'ab',
  'a',
  'b',
  '1',
  '12',
  '/',
  '/',
  '/',
  '/',
  '/',
  '-',
  '--',
  '.',
  ',',
  'it',
  'A',
  '%2F',
  '%C3%A9',
  'é',
  '%25',
  '%61',
  '😀',
  '%3F',
  '%0A',
];
const HOSTNAMES = [
  'a.test',
  'a.test',
  'b.test',
  'A.Test.:81',
  'ab-12.test',
  'a-b-1.test',
  'a.b.test',
  'a..test',
  'test',
  'u@b.test',
];
const VALUES = [
  'a',
  'b',
  'ab',
  'aa',
  'abab',
  'it',
  '1',
  1,
  12,
  0,
  '',
  '.',
  '..',
  'a/b',
  '/a',
  'a/',
  'a/../b',
  'a-b',
  '-',
  'a--b',
  'a,b',
  'a.b',
  'é',
  '😀',
  '%2F',
  'a b',
  '?',
  '\\',
  '\n',
  '007',
  '010',
  'a/b/a',
  './a',
  'a/.',
];

/**
 * A small table over a small alphabet, so that its rows collide often. Every variable has a name of
 * its own, under which `variables` tells how to read it. Each leaf lists the names that it may take.
 * With `forLinks` it has namespaces, namesakes, extra kwargs and translations, and no converter of its own.
 */
export function randomTable(random, { forLinks = false } = {}) {
  const evenLength = forLinks ? { pattern: EVEN_LENGTH.pattern } : EVEN_LENGTH;
  const dialect = random.pick([undefined, undefined, 'python']);
  const variables = new Map([
    ['h', {}],
    ['n', { parse: int.parse }],
  ]);
  const leaves = [];
  const hasLanguages = random.chance(forLinks ? 0.35 : 0.15);
  const newName = (names, reading = {}) => {
    const name = `v${variables.size}`;
    variables.set(name, reading);
    names.push(name);
    return name;
  };

  const affixes = () => ({
    prefix: random.chance(0.12) ? random.pick(['.', '-', '/']) : undefined,
    suffix: random.chance(0.3) ? random.pick(['', '-', '.']) : undefined,
  });
  const element = (names, depth) => {
    if (depth < 2 && random.chance(0.2)) return optional(...random.list(1, 2, () => element(names, depth + 1)));
    if (forLinks && hasLanguages && random.chance(0.15)) {
      return constant({ a: random.pick(WORDS), it: random.list(1, 2, () => random.pick(WORDS)) });
    }
    if (random.chance(0.5)) {
      return constant(
        random.list(1, random.chance(0.2) ? 2 : 1, () => random.pick(WORDS)),
        affixes(),
      );
    }
    const pattern = random.pick(PATTERNS.map((each) => (each === EVEN_LENGTH ? evenLength : each)));
    const list = random.chance(0.25)
      ? {
          separator: random.pick([',', '-', '--', '/', 'ab', '/../', '/./', '.', '//']),
          max: random.pick([undefined, 2]),
        }
      : {};
    const item = random.chance(0.25) ? random.pick(pattern === int ? [1, 12] : ['a', 'ab', '1']) : undefined;
    const fallback = item && list.separator ? [item] : item;
    return variable(newName(names, { ...list, parse: pattern.parse, fallback }), pattern, {
      ...list,
      ...affixes(),
      unambiguous: random.chance(0.03),
      default: fallback,
    });
  };
  const regex = (names) => {
    if (random.chance(0.3)) {
      const source = randomRegex(random, { native: random.chance(0.3), name: () => newName(names), depth: 2 });
      // To Python, a bracket that comes first is a member of the class.
      return dialect ? source.replace(/\[\^?\]/g, '[\\s\\S]') : source;
    }
    let source = random.pick(REGEXES);
    for (const placeholder of ['N', 'M']) {
      if (source.includes(placeholder)) source = source.replaceAll(placeholder, newName(names));
    }
    return source;
  };
  const route = (names) =>
    random
      .list(0, 3, () => {
        if (random.chance(0.5)) return random.pick(WORDS) + random.pick(['/', '/', '', '-']);
        const kind = random.pick(['', 'int:', 'slug:', 'path:', 'even:']);
        return `<${kind}${newName(names, { parse: { 'int:': int, 'even:': evenLength }[kind]?.parse })}>${random.pick(['/', '/', '', '.'])}`;
      })
      .join('');
  const withConverters = (text, target, options) =>
    path(text, target, { ...options, converters: { even: evenLength } });
  const hasHosts = random.chance(0.3);
  const entry = (outerNames, depth, isInHost = false) => {
    const names = [...outerNames];
    if (hasHosts && !isInHost && random.chance(0.5)) {
      const name = random.pick(Object.keys(HOSTS));
      names.push(...Array.from(name.matchAll(/(\w+)>/g), ([, each]) => each));
      return host(
        name,
        random.list(1, 3, () => entry(names, depth + 1, true)),
        { converters: HOST_CONVERTERS },
      );
    }
    const [make, pattern] = random.pick([
      () => [url, regex(names)],
      () => [withConverters, route(names)],
      ...Array(2).fill(() => [urlSugar, random.list(0, 3, () => element(names, 0))]),
    ])();
    if (depth < 2 && random.chance(0.2)) {
      const appName = forLinks && random.chance(0.6) ? random.pick(['p', 'q']) : undefined;
      const namespace = appName && random.pick(['p', 'q', 'x', 'y']);
      return make(
        pattern,
        include(
          random.list(1, 3, () => entry(names, depth + 1, isInHost)),
          { appName, namespace },
        ),
      );
    }
    const name = `r${forLinks && random.chance(0.4) ? 0 : leaves.length}`;
    leaves.push({ name, names });
    return make(pattern, name, {
      name,
      kwargs: forLinks && random.chance(0.3) ? { x: random.pick([1, '1', 'a']) } : undefined,
    });
  };

  let entries = random.list(1, 6, () => entry([], 0));
  if (hasLanguages) {
    entries = i18nPatterns(
      { languages: ['a', 'it'], prefix: random.pick(['always', 'except-default', 'never']) },
      entries,
    );
  }
  return { entries, dialect, variables, leaves };
}

export function randomPath(random) {
  return `/${random.list(0, 7, () => random.pick(PATH_PIECES)).join('')}${random.pick(['', '/', '/', '/?a=%', '#/', '?/'])}`;
}

export function randomOrigin(random) {
  return random.chance(0.3) ? '' : `https://${random.pick(HOSTNAMES)}`;
}

export function randomKwargs(random, names, variables) {
  const valueFor = (name) =>
    variables.get(name).separator ? random.list(1, 3, () => random.pick(VALUES)) : random.pick(VALUES);
  return Object.fromEntries(names.filter(() => random.chance(0.85)).map((name) => [name, valueFor(name)]));
}
