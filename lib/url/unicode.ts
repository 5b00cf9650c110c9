// Detects and replaces half surrogate pairs. UTF-8 cannot encode them, so no URL can carry one.

export function isSurrogate(code: number): boolean {
  return code >= 0xd800 && code <= 0xdfff;
}

/**
 * Returns true if the text has no half surrogate pair. With the flag `u`, the regex's class does not match a whole
 * pair.
 */
export function isWellFormed(text: string): boolean {
  return !/[\ud800-\udfff]/u.test(text);
}

/** Replaces each half surrogate pair with U+FFFD, as `URLSearchParams` does. */
export function toWellFormed(text: string): string {
  return text.replace(/[\ud800-\udfff]/gu, '\ufffd');
}
