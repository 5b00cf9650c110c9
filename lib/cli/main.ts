#!/usr/bin/env node
import { isError } from '../input/predicates.js';
import { run } from './run.js';

const { stdout, stderr } = process;
const write = stdout.write.bind(stdout);
// The command imports the user's module, which may print something. That text is sent to standard error, so that
// it cannot corrupt the command's own output, which may be JSON.
stdout.write = stderr.write.bind(stderr);
// A failed write to standard output is handled by the write's callback in `finish`. The stream also emits `error`,
// which would crash the process without this listener.
stdout.on('error', () => {});

function finish(status: number, output: string, complaint: string): void {
  // The user's module may have started a server or timer, which would keep Node running. So `process.exit` is
  // called, once standard output and standard error are flushed.
  const exit = (code: number, message: string): unknown => stderr.write(message, () => process.exit(code));
  write(output, (error) => {
    // EPIPE is harmless: it means that a reader such as `head` has closed the pipe early. Any other write error means
    // that output was lost, so the command fails.
    const isLost = error && output !== '' && (error as NodeJS.ErrnoException).code !== 'EPIPE';
    if (isLost) exit(2, `${complaint}urls-sugar: cannot write the output: ${error.message}\n`);
    else exit(status, complaint);
  });
}

function failLoading(cause: unknown): void {
  finish(2, '', `urls-sugar: the module failed: ${isError(cause) ? cause.message : String(cause)}\n`);
}

process.on('uncaughtException', failLoading);
process.once('beforeExit', () => failLoading('its top-level await never finished'));

void run(process.argv.slice(2)).then(({ status, output, complaint }) => {
  // The command has finished its work. From here on, an uncaught error from the user's module is ignored, for
  // example one from a server that it started on a busy port.
  process.off('uncaughtException', failLoading).on('uncaughtException', () => {});
  finish(status, output, complaint);
});
