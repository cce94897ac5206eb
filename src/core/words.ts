const MAX_NAMED = 5;

/** For a message: `a, b, c, d, e and 3 more`. */
export function nameFirstFew(names: readonly string[]): string {
  const others = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : '';
  return names.slice(0, MAX_NAMED).join(', ') + others;
}
