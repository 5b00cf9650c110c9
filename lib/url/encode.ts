const NEEDS_NO_ESCAPE = /^[\w.~!$&()*+,;=:@/-]*$/;

export function needsNoEscape(text: string): boolean {
  return NEEDS_NO_ESCAPE.test(text);
}

/** The text must be well-formed Unicode. Slashes stay. */
export function encodeText(text: string): string {
  const encoded = encodeURI(text);
  return /['?#]/.test(encoded) ? encoded.replace(/[?#]/g, encodeURIComponent).replaceAll("'", '%27') : encoded;
}

/** The inverse of `decodePath`. */
export function encodePath(path: string): string {
  return needsNoEscape(path)
    ? path
    : path
        .split(/\udfff/u)
        .map(encodeText)
        .join('%2F');
}
