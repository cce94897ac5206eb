// Which input belongs to which target, where their names tell: `power_2` goes with `cloud_2`, `north pv` with `north cloud`.

const wordsOf = (name: string) => name.toLowerCase().split(/[^\p{L}\p{N}]+/u);

/**
 * One row for each quantity that every site has an input of, with that input's place for each target.
 * A site is named by the words that its target's name does not share with all the others.
 */
export function inputsBySite(targets: string[], inputs: string[]): number[][] {
  const names = targets.map(wordsOf);
  const sites = names.map((words) => words.filter((word) => !names.every((other) => other.includes(word))));
  if (sites.some((site) => site.length === 0)) return [];
  const quantities = sites.map((site) =>
    inputs
      .map(wordsOf)
      .map((words) =>
        site.every((word) => words.includes(word)) ? words.filter((word) => !site.includes(word)).join(' ') : null,
      ),
  );
  return [...new Set(quantities[0])]
    .filter((quantity) => quantity !== null)
    .map((quantity) => quantities.map((own) => own.indexOf(quantity)))
    .filter((places) => !places.includes(-1));
}
