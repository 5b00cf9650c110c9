// What a command is given, and what it gives.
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
  /** For standard error, in place of a text. */
  readonly complaint?: string;
  /** For standard error, beside JSON, which has no place for it. */
  readonly remark?: string;
}

export interface Command {
  readonly usage: string;
  /** How many words may follow the module. */
  readonly operands: readonly [least: number, most: number];
  readonly flags: readonly (keyof Flags)[];
  run(loaded: Loaded, operands: readonly string[], flags: Flags, progress: Progress): Result;
}
