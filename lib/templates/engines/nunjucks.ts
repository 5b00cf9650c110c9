// Finds the calls in Nunjucks, which holds code in `{{ … }}` and `{% … %}`.
import { CallReader } from '../call-reader.js';
import { nestedEnd, ScanError, searchFrom, type Scanner } from '../calls.js';

const OPENER = /\{[{%]-?|\{#/g;
const CLOSER = /\}\}|%\}/y;
const BINDS_NAMES = /^(?:for|asyncEach|asyncAll|macro|call)$/;
const ENDS_NAMES = /^end(?:for|each|all|macro|call)$/;
/** Raw blocks of one kind nest. */
const RAW_TAGS = { raw: /\{%\s*(end)?raw\s*%\}/g, verbatim: /\{%\s*(end)?verbatim\s*%\}/g };

export const scanNunjucks: Scanner = (text, helpers, calls) => {
  const reader = new CallReader(text, helpers, 'nunjucks');
  reader.collect(calls, () => {
    let level = 0;
    for (let at = 0, tag; (tag = searchFrom(OPENER, text, at));) {
      const from = tag.index + tag[0].length;
      const code = tag[0] === '{#' ? undefined : reader.read(from, { closer: CLOSER });
      const end = code?.end ?? text.indexOf('#}', from);
      if (end < 0 || end >= text.length) throw new ScanError(tag.index, code ? `the tag ${tag[0]}` : 'a comment');
      at = end + 2;
      const word = tag[0][1] === '%' ? code?.tokens.at(0)?.text : undefined;
      if (code && BINDS_NAMES.test(word ?? '')) reader.shadows.openBlock(code.tokens, level++);
      if (ENDS_NAMES.test(word ?? '')) reader.shadows.closeBlocks(--level);
      if (word === 'raw' || word === 'verbatim') {
        at = nestedEnd(RAW_TAGS[word], text, at, tag.index, `the ${word} block`);
      }
    }
  });
};
