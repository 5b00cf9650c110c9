const NEEDS_NO_ESCAPE = /^[\w.~!$&()*+,;=:@/-]*$/;

export function needsNoEscape(text: string): boolean {
  return NEEDS_NO_ESCAPE.test(text);
}

/** Percent-encodes text for use in a path. Slashes are not encoded. The text must be well-formed Unicode. */
export function encodeText(text: string): string {
  const encoded = encodeURI(text);
  return /['?#]/.test(encoded) ? encoded.replace(/[?#]/g, encodeURIComponent).replaceAll("'", '%27') : encoded;
}

/** Percent-encodes a path, undoing `decodePath`. So `ESCAPED_SLASH` becomes `%2F` again. */
export function encodePath(path: string): string {
  return needsNoEscape(path)
    ? path
    : path
        .split(/\udfff/u)
        .map(encodeText)
        .join('%2F');
}
