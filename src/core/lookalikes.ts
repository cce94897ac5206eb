const folded = (key: string) => key.normalize('NFKC').toLowerCase();

/** A warning for each new key that differs from an older one only in letter case or in the width of its characters. */
export function lookalikeWarnings(what: string, newKeys: Iterable<string>, oldKeys: Iterable<string> = []): string[] {
  const known = new Set(oldKeys);
  const byLook = new Map([...known].map((key) => [folded(key), key]));
  return [...new Set(newKeys)].flatMap((key) => {
    const older = byLook.get(folded(key));
    if (older === undefined) byLook.set(folded(key), key);
    if (older === undefined || known.has(key)) return [];
    return `The ${what} "${key}" differs from "${older}" only in letter case or width, and counts as another. If they are one, spell them alike.`;
  });
}
