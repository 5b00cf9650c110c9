// Host names. What a request says of its host is the client's text, and leaves this file only if it is well-formed.
import { originEnd } from './target.js';

const LONGEST_HOSTNAME = 253;
const HOSTNAME = /^[a-z\d_-]+(?:\.[a-z\d_-]+)*$/;
const AUTHORITY = /^(?:([\w.-]{1,254}?)\.?|\[[\da-f:.]{2,45}\])(?::(\d{0,5}))?$/i;

export interface Authority {
  /** In lower case, without a last dot. `undefined` for an IPv6 address, which no pattern matches. */
  readonly hostname: string | undefined;
  /** With its colon, or empty. */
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

/** The authority of an absolute URL; `undefined` for any other target. */
export function authorityOf(target: string): Authority | undefined {
  const end = originEnd(target);
  if (end === 0) return undefined;
  const text = target.slice(target.indexOf('/') + 2, end);
  // To a browser a backslash ends the host, so what follows an `@` after it is no host.
  return text.includes('\\') ? NO_AUTHORITY : readAuthority(text.slice(text.lastIndexOf('@') + 1));
}

/** `undefined` unless the text is a URL with a host. */
export function originOf(text: string): URL | undefined {
  try {
    const url = new URL(text);
    return url.host ? url : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a browser goes to this very host. It reads a last number as an IPv4 address, and checks punycode. */
export function browserKeeps(hostname: string): boolean {
  if (!isHostname(hostname)) return false;
  return !/xn--|(?:^|\.)\d[^.]*$/.test(hostname) || originOf(`http://${hostname}`)?.host === hostname;
}
