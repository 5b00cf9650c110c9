// Lists the template engines that have a scanner.
import type { Scanner } from './calls.js';
import { scanEjs, scanEta } from './engines/embedded.js';
import { scanHandlebars } from './engines/handlebars.js';
import { scanLiquid } from './engines/liquid.js';
import { scanNunjucks } from './engines/nunjucks.js';
import { scanPug } from './engines/pug.js';

export interface Engine {
  readonly name: string;
  readonly extensions: readonly string[];
  readonly scan: Scanner;
}

export const ENGINES: readonly Engine[] = [
  { name: 'nunjucks', extensions: ['.njk', '.nunjucks'], scan: scanNunjucks },
  { name: 'handlebars', extensions: ['.hbs', '.handlebars'], scan: scanHandlebars },
  { name: 'ejs', extensions: ['.ejs'], scan: scanEjs },
  { name: 'eta', extensions: ['.eta'], scan: scanEta },
  { name: 'liquid', extensions: ['.liquid'], scan: scanLiquid },
  { name: 'pug', extensions: ['.pug'], scan: scanPug },
];
