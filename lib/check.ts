// The public exports of the entry point `urls-sugar/check`.
export { check } from './check/check.js';
export { explain } from './check/explain.js';
export type { Finding } from './check/finding.js';
export type { Change } from './lock/report/message.js';
export { changesSince, lockOf } from './lock/changes.js';
