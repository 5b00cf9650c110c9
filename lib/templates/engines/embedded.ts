// Finds the calls in EJS and Eta, which both hold JavaScript between `<%` and `%>`.
import { CallReader } from '../call-reader.js';
import { matchAt, ScanError, searchFrom, type Scanner } from '../calls.js';

function scannerFor(opener: RegExp, closer: RegExp, dataName: string): Scanner {
  return (text, helpers, calls) => {
    const reader = new CallReader(text, helpers, 'javascript', dataName);
    reader.collect(calls, () => {
      for (let at = 0, tag; (tag = searchFrom(opener, text, at));) {
        at = tag.index + tag[0].length;
        // In EJS, `<%%` is the text `<%`.
        if (tag[0] === '<%%') continue;
        const end = tag[0].endsWith('#') ? text.indexOf('%>', at) : reader.read(at, { closer }).end;
        if (end < 0 || matchAt(closer, text, end) !== '%>') throw new ScanError(tag.index, `the tag ${tag[0].trim()}`);
        at = end + 2;
      }
    });
  };
}

/** In EJS, a tag that starts inside another shows that the first was never closed. */
export const scanEjs = scannerFor(/<%[-=_#%]?/g, /%>|<%/y, 'locals');
export const scanEta = scannerFor(/<%[-_]?(?:\s*[=~#])?/g, /%>/y, 'it');
