// Paths that a table matches, made up from its rows.
import { isIgnored } from '../define/part.js';
import { sequence, type Node } from '../regex/tree.js';
import { internalsOf } from '../router.js';
import type { Router } from '../types/router.js';
import { encodePath } from '../url/encode.js';
import { isWellFormed } from '../url/unicode.js';
import { seeded, type Random } from './random.js';

const SAMPLE_COUNT = 10_000;
const USUAL_CHARS = [...'abcdefghijklmnopqrstuvwxyz0123456789'];

/** A random text that the node is likely to match. Assertions are ignored. */
function sample(node: Node, random: Random, groups = new Map<symbol, string>()): string {
  if (isIgnored(node)) return '';
  switch (node.type) {
    case 'text':
      return node.text;
    case 'chars': {
      const usual = USUAL_CHARS.filter((char) => node.set.has(char.charCodeAt(0)));
      return usual.length > 0 ? random.pick(usual) : node.sample;
    }
    case 'sequence':
      return node.items.map((item) => sample(item, random, groups)).join('');
    case 'choice':
      return sample(random.pick(node.options), random, groups);
    case 'repeat': {
      const most = Math.min(node.max, node.min + (node.body.type === 'chars' ? 9 : 2));
      return random
        .list(Math.min(node.min, 9000), Math.min(most, 9000), () => sample(node.body, random, groups))
        .join('');
    }
    case 'group':
      return groups.set(node.id, sample(node.body, random, groups)).get(node.id) as string;
    case 'backreference':
      return groups.get(node.id) ?? '';
    case 'scope':
      return sample(node.body, random, groups);
    default:
      return '';
  }
}

export function samplePaths(router: Router): string[] {
  const { rows, bounds } = internalsOf(router).resolver;
  if (rows.length === 0) throw new Error('the table has no routes');
  const random = seeded(1);
  const paths = random
    .list(SAMPLE_COUNT, SAMPLE_COUNT, () => {
      const { nodes, endpoint } = random.pick(rows);
      const { host } = endpoint.site;
      const path = bounds.base + sample(sequence(nodes), random);
      return isWellFormed(path)
        ? (host ? `https://${sample(sequence(host.nodes), random)}` : '') + encodePath(path)
        : '';
    })
    .filter((path) => path !== '' && router.resolve(path));
  if (paths.length === 0) throw new Error('no sampled path matches the table; give some with --paths FILE');
  return paths;
}
