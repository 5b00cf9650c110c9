import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { createRouter, path } from 'urls-sugar';
import { changesSince, lockOf } from 'urls-sugar/check';

export const page = (route, name, options) => path(route, `views.${name}`, { name, ...options });

export const changesOf = (before, after, options) =>
  changesSince(lockOf(createRouter(before, options)), createRouter(after, options));

export const brief = ({ severity, kind, before, example }) =>
  [severity, kind, before.pattern, example].filter(Boolean).join(' ');

export const summary = (before, after, options) => changesOf(before, after, options).map(brief);

/** Tests a table of cases. Each is the table before, the table after, the findings, and a regex for the first message. */
export function cases(title, all) {
  describe(title, () => {
    for (const [name, [before, after, expected, message]] of Object.entries(all)) {
      test(name, () => {
        const changes = changesOf(before, after, { dialect: 'python' });
        assert.deepEqual(changes.map(brief), expected);
        if (message) assert.match(changes[0].message, message);
      });
    }
  });
}
