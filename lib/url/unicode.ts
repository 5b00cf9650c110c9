// No URL can carry half a surrogate pair.

export function isSurrogate(code: number): boolean {
  return code >= 0xd800 && code <= 0xdfff;
}

/** Whether the text is valid Unicode: in Unicode mode, the class sees only unpaired surrogates. */
export function isWellFormed(text: string): boolean {
  return !/[\ud800-\udfff]/u.test(text);
}

/** The text with U+FFFD for each unpaired surrogate, as `URLSearchParams` writes it. */
export function toWellFormed(text: string): string {
  return text.replace(/[\ud800-\udfff]/gu, '\ufffd');
}
