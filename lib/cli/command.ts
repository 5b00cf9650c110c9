// Declares what each subcommand, such as `check`, takes and returns.
import type { Progress } from '../bench/measure.js';
import type { Loaded } from './load.js';

export interface Flags {
  readonly regex?: boolean | undefined;
  readonly out?: string | undefined;
  readonly only?: string[] | undefined;
  readonly except?: string[] | undefined;
  readonly check?: boolean | undefined;
  readonly accept?: boolean | undefined;
  readonly 'accept-only'?: string[] | undefined;
  readonly 'ignore-meta'?: string[] | undefined;
  readonly file?: string | undefined;
  readonly engine?: string | undefined;
  readonly helper?: string[] | undefined;
  readonly paths?: string | undefined;
  readonly origin?: string | undefined;
  readonly language?: string | undefined;
  readonly 'current-app'?: string | undefined;
}

export interface Result {
  readonly failed: boolean;
  readonly text: string;
  readonly json: unknown;
  /** An error message to print on standard error. When it is set, `text` is empty. */
  readonly complaint?: string;
  /**
   * A status message, such as "Wrote urls.lock.". Normally it is printed as part of `text`. With `--json`, `text` is
   * not printed, so this message goes to standard error instead.
   */
  readonly remark?: string;
}

export interface Command {
  readonly usage: string;
  /** The minimum and maximum number of positional arguments after `urls-sugar COMMAND MODULE`. */
  readonly operands: readonly [least: number, most: number];
  readonly flags: readonly (keyof Flags)[];
  run(loaded: Loaded, operands: readonly string[], flags: Flags, progress: Progress): Result;
}
