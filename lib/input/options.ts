import { DefinitionError, NoReverseMatch } from './errors.js';
import { isRecord } from './predicates.js';
import { show, showAll } from './messages.js';

export type Options = Readonly<Record<string, unknown>>;

export function refuse(cause: string): never {
  throw new DefinitionError(cause);
}

export function failReverse(cause: string): never {
  throw new NoReverseMatch(cause);
}

/**
 * Calls `read`. If it throws a `DefinitionError`, rethrows that with `place()` in front of the message to say where the
 * mistake is, as in `createRouter(): unknown option "base"`.
 */
export function within<Result>(place: () => string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof DefinitionError ? new DefinitionError(`${place()}: ${error.message}`) : error;
  }
}

const NO_OPTIONS: Options = {};

export function readOptions(options: unknown, known: readonly string[]): Options {
  if (options === undefined) return NO_OPTIONS;
  if (!isRecord(options)) refuse(`the options must be an object such as { ${known[0]}: … }, not ${show(options)}`);
  for (const key of Object.keys(options)) {
    if (options[key] !== undefined && !known.includes(key)) {
      refuse(`unknown option ${show(key)}; the options here are ${known.join(', ')}`);
    }
  }
  return options;
}

export function readWholeNumber(value: unknown, label: string, least: number): number {
  if (Number.isSafeInteger(value) && (value as number) >= least) return value as number;
  return refuse(`${label} must be a whole number, at least ${least}, not ${show(value)}`);
}

export function readFlag(value: unknown, label: string): boolean {
  if (value === undefined) return false;
  return typeof value === 'boolean' ? value : refuse(`${label} must be true or false, not ${show(value)}`);
}

export function readChoice<Word extends string>(value: unknown, label: string, words: readonly Word[]): Word {
  if (value === undefined) return words[0];
  return (
    words.find((word) => word === value) ?? refuse(`${label} must be one of ${showAll(words)}, not ${show(value)}`)
  );
}

/**
 * Throws if one of the arguments that a function ignores has a `use`, because that guard would never run. Other spare
 * arguments are harmless, such as those that `list.map(byMethod)` passes.
 *
 * @param advice A call that has the guard in its right place.
 */
export function refuseSpareUse(spare: readonly unknown[], caller: string, subject: unknown, advice: string): void {
  if (!spare.some((given) => isRecord(given) && given.use !== undefined)) return;
  const call = `${caller}(${typeof subject === 'string' || subject instanceof RegExp ? show(String(subject)) : ''})`;
  refuse(`${call}: use is in an argument that is ignored, so its middleware would never run; write ${advice}`);
}
