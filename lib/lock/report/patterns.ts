/** Removes the names of a pattern's variables, so that `/a/<pk>/` and `/a/<id>/` both become `/a/<>/`. */
export function blanked(pattern: string): string {
  return pattern.replace(/<[^<>]*>/g, '<>');
}
