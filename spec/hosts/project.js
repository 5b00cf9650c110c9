import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT, scratchProject } from '../support/compile.js';
import { examplesOf } from '../support/manual.js';

export const MODULES = join(ROOT, 'spec/hosts/node_modules');

export const RECIPES = Object.assign(
  {},
  ...[
    'lib/http/README.md',
    'lib/http/recipes.md',
    'lib/http/frameworks.md',
    'lib/http/from-express.md',
    'lib/links/README.md',
  ].map((page) => examplesOf(page).files),
);

export const ALL_ENTRY_POINTS = `export { createRouter } from 'urls-sugar';
  export { check } from 'urls-sugar/check';
  export { toFetchHandler } from 'urls-sugar/http';
  export { linksModule } from 'urls-sugar/links';
  export { toNodeHandler } from 'urls-sugar/node';`;

/** A scratch project with the files of the manual's recipes, and every package that is pinned here. */
export function hostProject(t, files = {}) {
  const folder = scratchProject(t, { ...RECIPES, ...files });
  for (const name of Object.keys(JSON.parse(readFileSync(join(MODULES, '../package.json'), 'utf8')).dependencies)) {
    mkdirSync(dirname(join(folder, 'node_modules', name)), { recursive: true });
    symlinkSync(join(MODULES, name), join(folder, 'node_modules', name), 'junction');
  }
  return folder;
}

export const CHROMIUM = process.env.CHROMIUM ?? 'chromium';

/** `hostRules` keep the browser to the test's own servers. */
export const chromiumFlags = (t, hostRules) => [
  '--headless',
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  `--host-resolver-rules=${hostRules}`,
  `--user-data-dir=${scratchProject(t)}`,
  // Chromium does not start as root with its sandbox on.
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];
