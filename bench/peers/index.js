import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

export { githubRoutes } from './github.js';
export { PEERS, WRITERS } from './routers.js';

export function bundleSize(names) {
  const stdin = {
    contents: `export { ${names} } from './dist/index.js';`,
    resolveDir: fileURLToPath(new URL('../..', import.meta.url)),
  };
  return gzipSync(buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles[0].contents)
    .length;
}
