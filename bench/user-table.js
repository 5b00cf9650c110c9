// A user's own table. Its right answers are the router's own; the scan must then agree with them.
import { loadRouter } from '../dist/cli/load.js';
import { encodePath } from '../dist/url/encode.js';
import { internalsOf } from '../dist/router.js';
import { IGNORED_END, IGNORED_START } from '../dist/table/row.js';
import { seeded } from '../spec/support/random.js';
import { readPaths } from './paths-file.js';

const SAMPLE_COUNT = 10_000;
const USUAL_CHARS = [...'abcdefghijklmnopqrstuvwxyz0123456789'];

/** A random text that the node is likely to match. Assertions are ignored. */
function sample(node, random) {
  if (node === IGNORED_START || node === IGNORED_END) return '';
  switch (node.type) {
    case 'text':
      return node.text;
    case 'chars': {
      const usual = USUAL_CHARS.filter((char) => node.set.has(char.charCodeAt(0)));
      return usual.length > 0 ? random.pick(usual) : node.sample;
    }
    case 'sequence':
      return node.items.map((item) => sample(item, random)).join('');
    case 'choice':
      return sample(random.pick(node.options), random);
    case 'repeat': {
      const most = Math.min(node.max, node.min + (node.body.type === 'chars' ? 9 : 2));
      return random.list(Math.min(node.min, 9000), Math.min(most, 9000), () => sample(node.body, random)).join('');
    }
    case 'group':
    case 'scope':
      return sample(node.body, random);
    default:
      return '';
  }
}

function samplePaths(router) {
  if (router.routes.length === 0) throw new Error('the table has no routes');
  const random = seeded(1);
  const { base } = internalsOf(router).resolver.bounds;
  const paths = random
    .list(
      SAMPLE_COUNT,
      SAMPLE_COUNT,
      () => base + sample({ type: 'sequence', items: random.pick(router.routes).nodes }, random),
    )
    .filter((path) => path.isWellFormed())
    .map(encodePath)
    .filter((path) => router.resolve(path));
  if (paths.length === 0) throw new Error('no sampled path matches the table; give some with --paths FILE');
  return paths;
}

function reverseCase(router, { name, kwargs }) {
  try {
    return name === undefined ? [] : [{ name, kwargs, path: router.reverse(name, kwargs) }];
  } catch {
    return [];
  }
}

export async function userTable({ module, paths: file }) {
  const given = file === undefined ? undefined : readPaths(file);
  const router = await loadRouter(module);
  const cases = (given ?? samplePaths(router)).map((path) => {
    const match = router.resolve(path);
    return { path, name: match?.name, kwargs: match?.kwargs };
  });
  const hits = cases.filter(({ kwargs }) => kwargs);
  return {
    router,
    routes: router.routes,
    paths: { count: cases.length, hits: hits.length },
    workloads: { all: () => cases, reverse: () => hits.flatMap((each) => reverseCase(router, each)) },
  };
}
