// The package exports the plugin only; its list of endpoints lies beside it.
const { default: endpoints } = await import(
  new URL('generated/endpoints.js', import.meta.resolve('@octokit/plugin-rest-endpoint-methods'))
);

/** GitHub's REST paths: each shape once. As some peer needs, variables are whole segments, and have one name at each place. */
export function githubRoutes() {
  const shapes = new Map();
  const names = new Map();
  for (const [request] of Object.values(endpoints).flatMap(Object.values)) {
    const path = request.split(' ')[1].replace(/\{\?.*/, '');
    const segments = path
      .split('/')
      .slice(1)
      .filter(Boolean)
      .map((text) => (/^\{[\w-]+\}$/.test(text) ? { name: text.slice(1, -1).replaceAll('-', '_') } : text));
    const shape = segments.map((each) => (typeof each === 'string' ? `/${each}` : '/~')).join('');
    const places = segments.flatMap(({ name }, at) => (name ? [[shape.split('/', at + 2).join('/'), name]] : []));
    if (
      shape.includes('{') ||
      shapes.has(shape) ||
      places.some(([place, name]) => (names.get(place) ?? name) !== name)
    ) {
      continue;
    }
    for (const [place, name] of places) names.set(place, name);
    shapes.set(shape, segments);
  }
  // Literal segments sort before variables, so the first match is also the most specific, and all routers agree.
  return [...shapes.keys()].toSorted().map((shape, at) => ({ name: `r${at}`, segments: shapes.get(shape) }));
}
