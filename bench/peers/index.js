import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { PEERS } from './routers.js';
import { FRAMEWORKS } from './servers.js';

export { githubRoutes } from './github.js';
export { WRITERS } from './routers.js';
export { siteOf } from './servers.js';

export const ROUTERS = Object.keys(PEERS);
export const SERVERS = Object.keys(FRAMEWORKS);

export const subjectOf = (name) => PEERS[name] ?? FRAMEWORKS[name];

const ROOT = new URL('../..', import.meta.url);
const OWN = { 'urls-sugar': 'dist/index.js', 'urls-sugar/http': 'dist/http/index.js' };
const addressOf = (name) => (OWN[name] ? new URL(OWN[name], ROOT).href : import.meta.resolve(name));
const withImports = (source, change) => source.replace(/(?<= from )'(.*)'/g, (_, name) => JSON.stringify(change(name)));

export const located = (source) => withImports(source, addressOf);

export function bundle(source) {
  const stdin = {
    contents: withImports(source, (name) => fileURLToPath(addressOf(name))),
    resolveDir: fileURLToPath(ROOT),
  };
  return buildSync({ stdin, bundle: true, minify: true, format: 'esm', platform: 'node', write: false }).outputFiles[0]
    .text;
}
