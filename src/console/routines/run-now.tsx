import { graphql } from '../schema/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { usePortfolio } from '../context/portfolio.js';
import { addDays, dayOf, formatDay } from '../text/times.js';
import { DialogButton } from '../ui/dialog.js';
import { Select } from '../ui/fields.js';

const RunMutation = graphql(
  `
    mutation RoutineRun($input: RoutineRunInput!) {
      payload: routineRun(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

/** Without a `day`, the form asks for one. */
export function RunNow({ scenario, day }: { scenario: string; day?: string }) {
  const { key: portfolio, timeZone } = usePortfolio();
  const today = dayOf(new Date().toISOString(), timeZone);
  return (
    <DialogButton
      label="Run now"
      title={`Plan ${day ? formatDay(day) : 'a day'} now`}
      about="If the routine publishes, the new plan replaces whatever is in force on that day. Its own times stay as they are."
      submit="Plan it"
      onSubmit={({ text }) => mutate(RunMutation, { portfolio, scenario, day: day ?? text('day') })}
    >
      {!day && (
        <Select
          name="day"
          label="Day"
          choices={[
            ['', `Tomorrow, ${formatDay(addDays(today, 1))}`],
            [today, `Today, ${formatDay(today)}`],
          ]}
        />
      )}
    </DialogButton>
  );
}
