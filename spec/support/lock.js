import { createRouter, path } from 'urls-sugar';
import { changesSince, lockOf } from 'urls-sugar/check';

export const page = (route, name, options) => path(route, `views.${name}`, { name, ...options });

export const changesOf = (before, after, options) =>
  changesSince(lockOf(createRouter(before, options)), createRouter(after, options));

export const brief = ({ severity, kind, before, example }) =>
  [severity, kind, before.pattern, example].filter(Boolean).join(' ');

export const summary = (before, after, options) => changesOf(before, after, options).map(brief);
