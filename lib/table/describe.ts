// Describes an entry for an error message.
import { isPattern } from '../define/pattern-pool.js';
import { isRecord } from '../input/predicates.js';
import { shorten, show } from '../input/messages.js';

/**
 * Returns a short label, such as ` "post" (blog/<int:pk>/)`, that helps the user to find an entry in their code. The
 * label goes into error messages, so this function must cope with a malformed entry too.
 */
export function describe(item: unknown): string {
  if (!isRecord(item)) return '';
  if (item.kind === 'urls-sugar.i18n') return ' (i18nPatterns)';
  const name = isRecord(item.options) && typeof item.options.name === 'string' ? ` ${show(item.options.name)}` : '';
  if (item.kind === 'urls-sugar.sugar' && Array.isArray(item.source)) {
    return `${name} (${shorten(sketch(item.source, 0))})`;
  }
  return isPattern(item.source) ? `${name} (${shorten(String(item.source))})` : name;
}

function sketch(elements: readonly unknown[], depth: number): string {
  const words = elements.slice(0, 12).map((element) => {
    if (!isRecord(element)) return typeof element === 'string' ? element : '?';
    if (Array.isArray(element.elements)) return `[${depth < 2 ? sketch(element.elements, depth + 1) : '…'}]`;
    if (typeof element.name === 'string') return `<${element.name}>`;
    const text: unknown = (isRecord(element.text) ? Object.values(element.text) : [element.text]).flat().at(0);
    return typeof text === 'string' ? text : '?';
  });
  return words.join('/');
}
