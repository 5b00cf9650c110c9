// Detects and replaces lone surrogates, which are halves of a UTF-16 pair that lack their other half. UTF-8 cannot
// encode a lone surrogate, so no URL can contain one.

export function isSurrogate(code: number): boolean {
  return code >= 0xd800 && code <= 0xdfff;
}

/**
 * Returns true if the text has no lone surrogate. The regex does not match the halves of a complete pair, because the
 * flag `u` makes it read the pair as one character.
 */
export function isWellFormed(text: string): boolean {
  return !/[\ud800-\udfff]/u.test(text);
}

/** Replaces each lone surrogate with U+FFFD, as `URLSearchParams` does. */
export function toWellFormed(text: string): string {
  return text.replace(/[\ud800-\udfff]/gu, '\ufffd');
}
