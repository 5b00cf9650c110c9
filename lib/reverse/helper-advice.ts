// Improves the error for a template that puts an option of `reverse` among the values, as in
// `url('page', { pk: 3, fragment: 'top' })`. The message then shows a call that the template's engine can parse.
import { NoReverseMatch } from '../input/errors.js';
import { show } from '../input/messages.js';
import { isScalar } from '../input/predicates.js';
import { encodeFragment } from '../url/query.js';
import { unknownKeysOf } from './failure.js';
import { REVERSE_OPTIONS } from './reverser.js';
import { KEYWORDS_MARK } from './values.js';

type Members = readonly (readonly [string, unknown])[];

export function withAdvice(error: unknown, name: string, kwargs: object, isHandlebars: boolean): unknown {
  if (!(error instanceof NoReverseMatch)) return error;
  const unknown = unknownKeysOf(error);
  const given = Object.entries(kwargs).filter(([key]) => key !== KEYWORDS_MARK);
  const options = given.filter(([key]) => REVERSE_OPTIONS.includes(key) && unknown.includes(key));
  if (options.length === 0) return error;
  const values = given.filter((member) => !options.includes(member));
  return new NoReverseMatch(`${error.message}. ${(isHandlebars ? forHandlebars : withObjects)(name, values, options)}`);
}

function written(members: Members, sign: string): string[] {
  return members.map(([key, value]) => `${key}${sign}${isScalar(value) ? show(value) : '…'}`);
}

function withObjects(name: string, values: Members, options: Members): string {
  const objectOf = (members: Members): string =>
    members.length > 0 ? `{ ${written(members, ': ').join(', ')} }` : '{}';
  return `Options come after the values: url(${show(name)}, ${objectOf(values)}, ${objectOf(options)})`;
}

/** Handlebars has no object literals. */
function forHandlebars(name: string, values: Members, options: Members): string {
  const [[key, value]] = options;
  if (options.length === 1 && key === 'fragment' && isScalar(value)) {
    const link = ['url', show(name), ...written(values, '=')].join(' ');
    return `Write the fragment after the link: {{${link}}}${encodeFragment(value)}`;
  }
  const hashOf = (members: Members): string => `(${['hash', ...written(members, '=')].join(' ')})`;
  return `Options come after the values. With Handlebars.registerHelper('hash', ({ hash }) => hash), write: {{url ${show(name)} ${hashOf(values)} ${hashOf(options)}}}`;
}
