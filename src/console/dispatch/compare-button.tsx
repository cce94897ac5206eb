import { navigate } from 'wouter/use-browser-location';
import { useData } from '../api/use-data.js';
import { costBasis } from '../runs/cost-basis.js';
import { runName } from '../runs/run-name.js';
import type { DispatchHead } from '../runs/run-query.js';
import { asDispatch, RunsQuery } from '../runs/run-table.js';
import { withParameters } from '../context/addresses.js';
import { usePortfolio } from '../context/portfolio.js';
import { money } from '../text/numbers.js';
import { METHODS } from '../text/words.js';
import { DialogButton } from '../ui/dialog.js';
import { Select } from '../ui/fields.js';
import { Loaded } from '../ui/states.js';

/** The other plans for the run's day, with those of `base` first. */
function BaselineField({ run }: { run: DispatchHead }) {
  const { key, currency } = usePortfolio();
  const answer = useData(RunsQuery, {
    filter: { portfolio: key, day: run.day, kind: 'DISPATCH', status: ['SUCCEEDED'] },
    first: 200,
  });
  const others = (answer.data?.runs.nodes ?? [])
    .flatMap((row) => asDispatch(row) ?? [])
    .filter(({ id }) => id !== run.id);
  const rank = (other: (typeof others)[number]) =>
    Number(other.scenario.key !== 'base') + Number(other.parameter !== null || other.number === null) * 2;
  const choices = others
    .toSorted((a, b) => rank(a) - rank(b))
    .map(
      (other) =>
        [
          other.id,
          [runName(other), METHODS[other.method], money(other.totalCost, currency), costBasis(other)]
            .filter(Boolean)
            .join(' · '),
        ] as const,
    );
  return (
    <>
      <Select
        name="baseline"
        label="Baseline"
        required
        wide
        choices={choices}
        hint={
          answer.data &&
          choices.length === 0 &&
          'This day has no other plan yet. Dispatch another scenario for it first.'
        }
      />
      {answer.problems && <Loaded answer={answer}>{() => null}</Loaded>}
    </>
  );
}

export function CompareButton({ run }: { run: DispatchHead }) {
  const { path } = usePortfolio();
  return (
    <DialogButton
      label="Compare"
      title="Compare with another plan for this day"
      about="For other days, or more than two, tick them in the list of runs."
      submit="Show the comparison"
      onSubmit={({ required }) =>
        navigate(withParameters(path('compare'), { runs: `${required('baseline')},${run.id}` }))
      }
    >
      <BaselineField run={run} />
    </DialogButton>
  );
}
