// The oracle: the contract's definition of `resolve`, as a plain scan of the rows' native regexes.
const ESCAPED_SLASH = '\udfff';
const restore = (text) => text?.replace(/\udfff/gu, '/');

export const HOST_CONVERTERS = { dotted: /[a-z.]+/, other: '(?!a\\.)\\w+' };

/** The host patterns of the random tables, and what they mean. No browser asks for the second or third. */
export const HOSTS = {
  'a.test': /^a\.test$/,
  '10.0.0.010': /(?!)/,
  'a.123': /(?!)/,
  '10.0.0.<h>': /^10\.0\.0\.(?<h>[-a-z0-9_]+)$/,
  '<h>.test': /^(?<h>[-a-z0-9_]+)\.test$/,
  '<h>-<int:n>.test': /^(?<h>[-a-z0-9_]+)-(?<n>\d+)\.test$/,
  '<dotted:h>.test': /^(?<h>[a-z]+(?:\.[a-z]+)*)\.test$/,
  '<other:h>.test': /^(?<h>(?!a\.)\w+)\.test$/,
};

function readGroups(groups, variables) {
  const kwargs = {};
  for (const [name, text] of Object.entries(groups)) {
    if (text === undefined) continue;
    const { separator, parse = (item) => item } = variables.get(name);
    const items = (separator ? text.split(separator) : [text]).map((item) => parse(restore(item)));
    if (items.includes(undefined)) return undefined;
    kwargs[name] = separator ? items : items[0];
  }
  return kwargs;
}

/** `variables` maps each group's name to its `separator` and `parse`. `args` are all of the regex's groups. */
export function scan(routes, target, variables) {
  const [origin] = /^https:\/\/[^/]*|^/.exec(target);
  const hostname = origin && new URL(origin).hostname.replace(/\.$/, '');
  const path = target
    .split(/[?#]/)[0]
    .slice(origin.length + 1)
    .split(/%2f/i)
    .map(decodeURIComponent)
    .join(ESCAPED_SLASH);
  for (const route of routes) {
    const ofHost = route.host ? HOSTS[route.host].exec(hostname) : {};
    const match = ofHost && route.regex.exec(path);
    const kwargs = match && readGroups({ ...ofHost.groups, ...match.groups }, variables);
    if (!kwargs) continue;
    for (const { name, fallback } of route.parts.flatMap(({ defaulted }) => defaulted)) kwargs[name] = fallback;
    return { route, kwargs, args: match.slice(1).map(restore) };
  }
  return null;
}
