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
  readonly file?: string | undefined;
  readonly paths?: string | undefined;
  readonly origin?: string | undefined;
  readonly language?: string | undefined;
  readonly 'current-app'?: string | undefined;
}

export interface Result {
  readonly failed: boolean;
  readonly text: string;
  readonly json: unknown;
  /** An error message for standard error. A result that has one has an empty `text`. */
  readonly complaint?: string;
  /** A note for standard error under `--json`, because the JSON has no place for it. */
  readonly remark?: string;
}

export interface Command {
  readonly usage: string;
  /** The fewest and the most arguments that may follow the module's name. */
  readonly operands: readonly [least: number, most: number];
  readonly flags: readonly (keyof Flags)[];
  run(loaded: Loaded, operands: readonly string[], flags: Flags, progress: Progress): Result;
}
