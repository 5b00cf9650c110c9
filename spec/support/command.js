// Runs the `urls-sugar` command. Both functions give `{ status, stdout, stderr }`.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../../dist/cli/run.js';
import { ROOT } from './compile.js';

const { bin } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

/** Runs the command in this process, which is many times quicker than starting one. Calls must not overlap. */
export async function runCommand(cwd, args) {
  const before = process.cwd();
  process.chdir(cwd);
  try {
    const { status, output, complaint } = await run(args);
    return { status, stdout: output, stderr: complaint };
  } finally {
    process.chdir(before);
  }
}

/** Runs the command as users do. That is needed to test how it exits, and what becomes of a module's own output. */
export function spawnCommand(cwd, args, options) {
  return spawnSync(process.execPath, [join(ROOT, bin['urls-sugar']), ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: Infinity,
    ...options,
  });
}
