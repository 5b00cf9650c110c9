import { show } from '../errors/messages.js';
import { readFlag, readOptions, refuse, within } from '../errors/options.js';
import type { Converter, Pattern, Variable, VariableOptions } from '../types/elements.js';
import type { VariableOf } from '../types/infer-sugar.js';
import { snapshot } from './snapshot.js';
import { AFFIX_OPTIONS, affixes, ELEMENT_KINDS, oneOf } from './sugar-parts.js';
import { readVariable } from './variable-group.js';

const OPTIONS = ['separator', 'min', 'max', 'unambiguous', 'default', ...AFFIX_OPTIONS];

const mark = ELEMENT_KINDS.add(
  'urls-sugar.variable',
  ({ name, pattern, options: given }: Variable, { pool, variables }) => {
    const piece = within(
      () => `variable ${show(name)}`,
      () => {
        const options = readOptions(given, OPTIONS);
        const label = readFlag(options.unambiguous, 'unambiguous') ? `${name}:` : '';
        const read = readVariable(name, pattern, options, pool);
        const { prefix, after, hasOwnSuffix } = affixes(options);
        return { before: prefix + label, variable: read, after, hasOwnSuffix };
      },
    );
    if (variables.some((other) => other.name === name)) refuse(`the variable ${show(name)} comes twice; rename one`);
    variables.push(piece.variable.captures[0]);
    return oneOf([piece]);
  },
);

/** A value for the view. `pattern` is a regex source, a `RegExp` or a converter; the default is `str`. */
export function variable<Name extends string, Value = string, Input = Value, Options extends VariableOptions = {}>(
  name: Name,
  pattern?: string | RegExp | Converter<Value, Input>,
  options?: Options & Record<Exclude<keyof Options, keyof VariableOptions>, never>,
): VariableOf<Name, Value, Input, Options>;
export function variable(name: string, pattern?: Pattern, options?: VariableOptions): Variable {
  const ownDefault = Array.isArray(options?.default) ? { ...options, default: snapshot(options.default) } : options;
  return mark({ kind: 'urls-sugar.variable', name, pattern, options: snapshot(ownDefault) });
}
