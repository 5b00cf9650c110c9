// Detects and replaces lone surrogates. UTF-8 cannot encode them, so no URL can carry one.

export function isSurrogate(code: number): boolean {
  return code >= 0xd800 && code <= 0xdfff;
}

/**
 * Returns true if the text has no lone surrogate. Because of the flag `u`, the regex reads a valid surrogate pair as
 * one character and does not match it.
 */
export function isWellFormed(text: string): boolean {
  return !/[\ud800-\udfff]/u.test(text);
}

/** Replaces each lone surrogate with U+FFFD, as `URLSearchParams` does. */
export function toWellFormed(text: string): string {
  return text.replace(/[\ud800-\udfff]/gu, '\ufffd');
}
