// The package exports the plugin only; its list of endpoints lies beside it.
const { default: endpoints } = await import(
  new URL('generated/endpoints.js', import.meta.resolve('@octokit/plugin-rest-endpoint-methods'))
);

/** GitHub's REST paths: each shape once, and only those whose variables are whole segments, as every peer needs. */
export function githubRoutes() {
  const shapes = new Map();
  for (const [request] of Object.values(endpoints).flatMap(Object.values)) {
    const path = request.split(' ')[1].replace(/\{\?.*/, '');
    const segments = path
      .split('/')
      .slice(1)
      .filter(Boolean)
      .map((text) => (/^\{[\w-]+\}$/.test(text) ? { name: text.slice(1, -1).replaceAll('-', '_') } : text));
    const shape = segments.map((each) => (typeof each === 'string' ? `/${each}` : '/~')).join('');
    if (!shape.includes('{') && !shapes.has(shape)) shapes.set(shape, segments);
  }
  // Literal segments sort before variables, so the first match is also the most specific, and all routers agree.
  return [...shapes.keys()].toSorted().map((shape, at) => ({ name: `r${at}`, segments: shapes.get(shape) }));
}
