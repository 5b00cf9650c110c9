import { isRecord } from '../errors/guards.js';
import { show } from '../errors/messages.js';
import { readOptions, refuse } from '../errors/options.js';
import type { Constant, ConstantOptions } from '../types/elements.js';
import { readText } from './pattern-pool.js';
import { snapshot } from './snapshot.js';
import { AFFIX_OPTIONS, affixes, ELEMENT_KINDS, oneOf } from './sugar-parts.js';

const mark = ELEMENT_KINDS.add('urls-sugar.constant', ({ text, options }: Constant, { language }) => {
  const { prefix, after, hasOwnSuffix } = affixes(readOptions(options, AFFIX_OPTIONS));
  let chosen: unknown = text;
  if (isRecord(text) && !(text instanceof RegExp)) {
    const shown = `the constant ${show(Object.values(text).flat().at(0))}`;
    if (language === undefined) refuse(`${shown} has translations, so it must be inside i18nPatterns()`);
    chosen = Object.hasOwn(text, language) ? text[language] : undefined;
    if (chosen === undefined) refuse(`${shown} has no translation for ${show(language)}; add one`);
  }
  const aliases: unknown[] = Array.isArray(chosen) ? chosen : [chosen];
  if (aliases.length === 0) refuse('a constant has an empty list of aliases; give at least one');
  return oneOf(
    aliases.map((alias) => ({
      before: prefix + readText(alias, 'a constant'),
      variable: undefined,
      after,
      hasOwnSuffix,
    })),
  );
});

/** Literal text. A list gives aliases; an object gives a text or list for each language. */
export function constant(text: Constant['text'], options?: ConstantOptions): Constant {
  return mark({ kind: 'urls-sugar.constant', text: snapshot(text, 2), options: snapshot(options) });
}
