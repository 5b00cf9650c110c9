// The last step of `npm run build`. It runs in `dist`, on what the compiler has just written there.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { writeRuntimeText } from './runtime-text.js';

const DIST = new URL('../', import.meta.url);

/**
 * Removes the `#private;` lines from the emitted `.d.ts` files, because TypeScript 5 rejects them in a project that
 * sets no `target`. Users lose nothing, because no class with private members is part of the public API.
 */
function dropPrivateMarks(): void {
  for (const name of readdirSync(DIST, { recursive: true, encoding: 'utf8' })) {
    if (!name.endsWith('.d.ts')) continue;
    const file = new URL(name, DIST);
    writeFileSync(file, readFileSync(file, 'utf8').replace(/^ *#private;\r?\n/gm, ''));
  }
}

dropPrivateMarks();
writeRuntimeText(DIST);
