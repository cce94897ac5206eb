import { CLEANING_RULES, oneOf } from '../text/words.js';
import { Check } from '../ui/fields.js';
import type { Values } from '../ui/form.js';

/** A box for each cleaning rule, ticked where the rule is off. */
export function CleaningFields({ name, off }: { name: string; off?: readonly string[] | null }) {
  return (
    <details open={Boolean(off?.length)}>
      <summary>Turn cleaning rules off</summary>
      <div className="fields">
        {Object.entries(CLEANING_RULES).map(([rule, subject]) => (
          <Check
            key={rule}
            name={name}
            value={rule}
            label={`Off for ${subject}`}
            defaultChecked={off?.includes(rule)}
          />
        ))}
      </div>
    </details>
  );
}

export function readCleaningOff({ all }: Values, name: string) {
  const rules = all(name).flatMap((rule) => oneOf(CLEANING_RULES, rule) ?? []);
  return rules.length > 0 ? rules : undefined;
}
