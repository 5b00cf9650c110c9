// Finds the calls in Handlebars: `{{url "item" pk=3}}`, and the subexpression `(url "item" pk=3)`.
import {
  matchAt,
  nestedEnd,
  noMembers,
  ScanError,
  searchFrom,
  stringValue,
  wordValue,
  type Members,
  type Scanner,
} from '../calls.js';
import { Shadows } from '../shadows.js';

const OPENER = /\{\{(?:\{\{|~?(?:!--|#>|#\*|[!>#/^&*{]|\s*else\b)?)/g;
const LONG_COMMENT_END = /--~?\}\}/g;
/** Raw blocks, `{{{{raw}}}} … {{{{/raw}}}}`, nest. */
const RAW_TAG = /\{\{\{\{(\/)?/g;
const CLOSER = /\}?~?\}\}/y;
const TOKEN = /\s+|"(?:\\"|[^"])*"|'(?:\\'|[^'])*'|(?:\[(?:\\\]|[^\]])*\]|[^\s"'()=|~}[])+(?:\s*=)?|[^"'[]/y;
const CONSTANTS: Readonly<Record<string, unknown>> = { true: true, false: false, null: null, undefined };

/** A mustache or a subexpression that is being read. */
interface Expression {
  head?: { readonly text: string; readonly at: number };
  readonly given: unknown[];
  readonly hash: Members;
  /** The keyword whose value comes next. */
  key?: string | undefined;
}

export const scanHandlebars: Scanner = (text, helpers, calls) => {
  // A block parameter, as in `{{#each links as |url|}}`, hides a helper of its name up to the block's `else` or its end.
  const shadows = new Shadows();
  let level = 0;
  const note = ({ head, given, hash }: Expression): void => {
    const name = head && withoutBrackets(head.text);
    if (!head || !helpers.has(name as string) || shadows.hides(name as string)) return;
    const doubt = given.length === 0 ? `it has no name; if you mean the data, write this.${name}` : undefined;
    calls.push({ at: head.at, given, keywords: { hash, data: {} }, doubt });
  };

  for (let at = 0, tag; (tag = searchFrom(OPENER, text, at));) {
    const { 0: opener, index: start } = tag;
    const kind = opener.replace(/^\{\{~?\s*/, '');
    if (text[start - 1] === '\\' && text[start - 2] !== '\\') {
      at = start + 2;
    } else if (kind[0] === '!') {
      at = commentEnd(text, start, kind);
    } else {
      if (kind === '/' || kind === 'else' || text.startsWith('^}}', start + 2)) shadows.closeBlocks(level);
      const { outermost, parameters, end } = readMustache(text, start, start + opener.length, note);
      // A partial, a decorator and the end of a block have a name in the helper's place.
      if (!/[>*/]/.test(kind)) note(outermost);
      if (kind[0] === '#' || (kind === '^' && outermost.head)) level++;
      for (const name of parameters) shadows.openName(name, level);
      if (kind === '/') level--;
      at = kind === '{{' ? nestedEnd(RAW_TAG, text, end, start, 'a raw block') : end;
    }
  }
};

/** Any name may stand in brackets: `[url]` is `url`. */
function withoutBrackets(name: string): string {
  return name.replace(/^\[(.*)\]$/s, '$1');
}

function commentEnd(text: string, start: number, kind: string): number {
  const end = kind === '!' ? text.indexOf('}}', start) : (searchFrom(LONG_COMMENT_END, text, start)?.index ?? -1);
  if (end < 0) throw new ScanError(start, 'a comment');
  return text.indexOf('}}', end) + 2;
}

/** Reads one mustache, and hands each of its subexpressions to `note`. */
function readMustache(
  text: string,
  start: number,
  from: number,
  note: (expression: Expression) => void,
): { outermost: Expression; parameters: string[]; end: number } {
  const open: Expression[] = [{ given: [], hash: noMembers() }];
  const parameters: string[] = [];
  let isInBars = false;
  let at = from;
  while (matchAt(CLOSER, text, at) === undefined) {
    const token = matchAt(TOKEN, text, at);
    if (token === undefined || (token.includes('{{') && !/^["'[]/.test(token))) {
      throw new ScanError(start, 'the mustache');
    }
    const expression = open[open.length - 1];
    if (token === '(') {
      add(expression, '()', at);
      open.push({ given: [], hash: noMembers() });
    } else if (token === ')' && open.length > 1) {
      note(open.pop() as Expression);
    } else if (token === '|') {
      // The word `as` before the first bar is no argument.
      if (!isInBars) expression.given.pop();
      isInBars = !isInBars;
    } else if (isInBars) {
      parameters.push(token);
    } else if (token.trim() !== '') {
      add(expression, token, at);
    }
    at += token.length;
  }
  return { outermost: open[0], parameters, end: text.indexOf('}}', at) + 2 };
}

function add(expression: Expression, token: string, at: number): void {
  const isQuoted = token[0] === '"' || token[0] === "'";
  if (!isQuoted && token.endsWith('=')) {
    expression.key = withoutBrackets(token.slice(0, -1).trim());
    return;
  }
  const value = isQuoted ? stringValue(token) : wordValue(token, CONSTANTS);
  if (!expression.head) expression.head = { text: token, at };
  else if (expression.key === undefined) expression.given.push(value);
  else expression.hash[expression.key] = value;
  expression.key = undefined;
}
