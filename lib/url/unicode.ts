// No URL can carry half a surrogate pair.

export function isSurrogate(code: number): boolean {
  return code >= 0xd800 && code <= 0xdfff;
}

/** Whether the text is valid Unicode: in Unicode mode, `\p{Cs}` sees only unpaired surrogates. */
export function isWellFormed(text: string): boolean {
  return !/\p{Cs}/u.test(text);
}

/** The text with U+FFFD for each unpaired surrogate, as `URLSearchParams` writes it. */
export function toWellFormed(text: string): string {
  return text.replace(/\p{Cs}/gu, '\ufffd');
}
