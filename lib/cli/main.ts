#!/usr/bin/env node
import { isError } from '../errors/guards.js';
import { run } from './run.js';

const { stdout, stderr } = process;
const write = stdout.write.bind(stdout);
// What the user's module prints must not end up inside the output, which may be JSON.
stdout.write = stderr.write.bind(stderr);
// A reader such as `head` may leave early.
stdout.on('error', () => {});

function finish(status: number, output: string, complaint: string): void {
  // The module may have left a server or timer running, so exit, but only once both streams are flushed.
  write(output, () => stderr.write(complaint, () => process.exit(status)));
}

function failLoading(cause: unknown): void {
  finish(2, '', `urls-sugar: the module failed: ${isError(cause) ? cause.message : String(cause)}\n`);
}

process.on('uncaughtException', failLoading);
process.once('beforeExit', () => failLoading('its top-level await never finished'));

void run(process.argv.slice(2)).then(({ status, output, complaint }) => {
  // The answer is known; a port that the module could not open does not change it.
  process.off('uncaughtException', failLoading).on('uncaughtException', () => {});
  finish(status, output, complaint);
});
