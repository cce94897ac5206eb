import { navigate } from 'wouter/use-browser-location';
import { graphql } from '../schema/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import type { DispatchHead } from '../runs/run-query.js';
import { usePortfolio } from '../context/portfolio.js';
import { DialogButton } from '../ui/dialog.js';
import { Select } from '../ui/fields.js';
import type { Values } from '../ui/form.js';
import { StateFields, stateOf } from './state-fields.js';

const RepeatMutation = graphql(
  `
    mutation RunRepeat($input: RunRepeatInput!) {
      payload: runRepeat(input: $input) {
        run {
          id
        }
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);
const RedispatchMutation = graphql(
  `
    mutation RedispatchStart($input: RedispatchStartInput!) {
      payload: redispatchStart(input: $input) {
        run {
          id
        }
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

export function RunAgain({ run }: { run: Pick<DispatchHead, 'id' | 'start' | 'inputsChanged' | 'status'> }) {
  const { path } = usePortfolio();
  async function start({ text }: Values) {
    const input = { runId: run.id, latestData: text('data') === 'latest' };
    navigate(path('runs', (await mutate(RepeatMutation, input)).run!.id));
  }
  return (
    <DialogButton
      label="Run again"
      title="Run again"
      about="Plans the same periods with the same settings, on the scenario's latest version. This run stays as it is."
      submit="Start"
      onSubmit={start}
    >
      {Date.parse(run.start) < Date.now() && (
        <Select
          name="data"
          label="Data"
          wide
          choices={{ latest: 'All that is known now', start: "What was known at the plan's start" }}
          defaultValue={run.inputsChanged || run.status === 'FAILED' ? 'latest' : 'start'}
          hint="The plan has begun, so later values bring corrections, but also hindsight"
        />
      )}
    </DialogButton>
  );
}

function RedispatchFields({ run }: { run: DispatchHead }) {
  const { time } = usePortfolio();
  const startMsOf = (period: number) => Date.parse(run.start) + period * run.stepMinutes * 60_000;
  const periods = Array.from({ length: run.periodCount }, (_, period) => period);
  // From the first period it would be a plan of the whole day, which is what Run again makes.
  const next = periods.find((period) => period > 0 && startMsOf(period) >= Date.now());
  return (
    <>
      <Select
        name="period"
        label="From"
        wide
        choices={periods.map((period) => [String(period), time(new Date(startMsOf(period)).toISOString())] as const)}
        defaultValue={next ?? Math.floor(run.periodCount / 2)}
      />
      <StateFields scenario={run.scenario.key} otherwise="As planned" />
    </>
  );
}

export function Redispatch({ run }: { run: DispatchHead }) {
  const { path } = usePortfolio();
  async function start(values: Values) {
    const input = { parentRunId: run.id, period: values.number('period'), state: stateOf(values) };
    navigate(path('runs', (await mutate(RedispatchMutation, input)).run!.id));
  }
  return (
    <DialogButton
      label="Re-dispatch"
      title="Plan the rest again"
      about="Uses what is known at the new start. This plan's grid position stays, and deviations pay imbalance prices."
      submit="Start"
      onSubmit={start}
    >
      <RedispatchFields run={run} />
    </DialogButton>
  );
}
