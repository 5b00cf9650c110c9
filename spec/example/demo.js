import { explain } from 'urls-sugar/check';
import { router } from './urls.js';
import { callText, LINKS } from './views.js';

const given = process.argv.slice(2);
const targets =
  given.length > 0
    ? given
    : ['/manual/it-en/', '/diary/', '/archive/2024/?sort=up', '/it/chi-siamo/', '/news/page/two/'];

console.log('The table');
const width = Math.max(...router.routes.map(({ pattern }) => pattern.length));
for (const { pattern, name } of router.routes) console.log(`  ${pattern.padEnd(width)}  ${name}`);

console.log('\nResolved, and reversed again');
for (const target of targets) {
  console.log(explain(router, target).replace(/^/gm, '  '));
  const match = router.resolve(target);
  if (!match) continue;
  try {
    console.log(`    -> ${router.reverse(match.name, match.kwargs, { language: match.route.language })}`);
  } catch (error) {
    console.log(`    -> ${error.message}`);
  }
}

if (given.length === 0) {
  console.log('\nReversed');
  for (const link of LINKS) console.log(`  ${callText(link)}\n    -> ${router.reverse(...link)}`);
}
