export { linksTypes } from './declarations.js';
export { linksModule } from './module.js';
