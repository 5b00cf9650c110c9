// Reads host names. The client can send any text as a request's host, so these functions reject malformed hosts.
import { attempt } from '../input/predicates.js';
import { originEnd } from './target.js';

export const LONGEST_HOSTNAME = 253;
const HOSTNAME = /^[a-z\d_-]+(?:\.[a-z\d_-]+)*$/;
const AUTHORITY = /^(?:([\w.-]{1,254}?)\.?|\[[\da-f:.]{2,45}\])(?::(\d{0,5}))?$/i;

export interface Authority {
  /**
   * The host name in lower case, without a trailing dot. It is `undefined` if the host is missing or malformed, or is
   * an IPv6 address, which no host pattern can match.
   */
  readonly hostname: string | undefined;
  /** The port with its colon, such as `:3000`, or `''` if there is none. */
  readonly port: string;
}

export const NO_AUTHORITY: Authority = { hostname: undefined, port: '' };

export function isHostname(text: string): boolean {
  return text.length <= LONGEST_HOSTNAME && HOSTNAME.test(text);
}

/** Reads the value of a `Host` header. */
export function readAuthority(text: string | undefined): Authority {
  const [all, name, port] = AUTHORITY.exec(text ?? '') ?? [];
  const hostname = name?.toLowerCase();
  if (!all || Number(port) > 0xffff || (hostname && !isHostname(hostname))) return NO_AUTHORITY;
  return { hostname, port: port ? `:${port}` : '' };
}

/** Returns the host name and port of an absolute URL, or `undefined` if the target is only a path. */
export function authorityOf(target: string): Authority | undefined {
  const end = originEnd(target);
  if (end === 0) return undefined;
  const text = target.slice(target.indexOf('/') + 2, end);
  // In `http://a.test\@b.test/`, the host seems to be `b.test`, the text after the `@`. But a browser ends the host at
  // the backslash and goes to `a.test`. So a URL with a backslash here is treated as having no valid host.
  return text.includes('\\') ? NO_AUTHORITY : readAuthority(text.slice(text.lastIndexOf('@') + 1));
}

/** Parses a URL. Returns `undefined` if the text is not a URL, or has no host. */
export function originOf(text: string): URL | undefined {
  const url = attempt(() => new URL(text));
  return url?.host ? url : undefined;
}

/**
 * Returns true if a browser would accept this host name and leave it unchanged. For example, a browser rewrites
 * `10.0.0.010` as `10.0.0.8` (reading `010` as octal), and rejects a name with invalid punycode.
 */
export function browserKeeps(hostname: string): boolean {
  if (!isHostname(hostname)) return false;
  return !/xn--|(?:^|\.)\d[^.]*$/.test(hostname) || originOf(`http://${hostname}`)?.host === hostname;
}
