import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT, scratchProject } from '../support/compile.js';
import { examplesOf } from '../support/manual.js';

export const MODULES = join(ROOT, 'spec/hosts/node_modules');

export const RECIPES = Object.assign(
  {},
  ...['lib/http/recipes.md', 'lib/http/frameworks.md', 'lib/links/README.md'].map((page) => examplesOf(page).files),
);

/** A scratch project with the files of the manual's recipes, and every package that is pinned here. */
export function hostProject(t, files = {}) {
  const folder = scratchProject(t, { ...RECIPES, ...files });
  for (const name of Object.keys(JSON.parse(readFileSync(join(MODULES, '../package.json'), 'utf8')).dependencies)) {
    mkdirSync(dirname(join(folder, 'node_modules', name)), { recursive: true });
    symlinkSync(join(MODULES, name), join(folder, 'node_modules', name), 'junction');
  }
  return folder;
}
