import { useState } from 'react';
import { graphql } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { usePortfolio } from '../context/portfolio.js';
import { Field } from '../ui/fields.js';

const StepsQuery = graphql(`
  query Steps($portfolio: String!) {
    portfolio(key: $portfolio) {
      defaultStepMinutes
      scenarios {
        key
        head {
          finestStepMinutes
        }
      }
    }
  }
`);

/** The field `stepMinutes`. It proposes the step of these scenarios' finest series, or the portfolio's if that is finer. */
export function StepField({ scenarios }: { scenarios: readonly string[] }) {
  const portfolio = useData(StepsQuery, { portfolio: usePortfolio().key }).data?.portfolio;
  const [typed, setTyped] = useState<string>();
  const chosen = portfolio?.scenarios.filter(({ key }) => scenarios.includes(key)) ?? [];
  const finest = Math.min(...chosen.map(({ head }) => head.finestStepMinutes));
  const usual = portfolio?.defaultStepMinutes;
  return (
    <Field
      name="stepMinutes"
      label="Step (min)"
      type="number"
      step={1}
      value={typed ?? (usual ? Math.min(finest, usual) : '')}
      onChange={({ target }) => setTyped(target.value)}
      hint={usual && (finest < usual ? `Its series come every ${finest} min` : "The portfolio's default")}
    />
  );
}
