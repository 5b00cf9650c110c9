export { check } from './check.js';
export { explain } from './explain.js';
export type { Finding } from './finding.js';
