import { navigate } from 'wouter/use-browser-location';
import { graphql } from '../schema/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { usePortfolio } from '../context/portfolio.js';
import { DialogButton } from '../ui/dialog.js';
import type { Values } from '../ui/form.js';
import { readScenarioDays, ScenarioDays } from './scenario-days.js';

const StartMutation = graphql(
  `
    mutation StrategyStudyStart($input: StrategyStudyStartInput!) {
      payload: strategyStudyStart(input: $input) {
        study {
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

export function StartStrategies() {
  const { key: portfolio, path } = usePortfolio();
  async function start(values: Values) {
    const { study } = await mutate(StartMutation, { portfolio, ...readScenarioDays(values) });
    navigate(path('studies', study!.id));
  }
  return (
    <DialogButton
      label="Compare strategies"
      title="Compare ways of planning"
      about="Plans past days on persistence, on forecasts, for forecast errors and again during the day, and settles each against what happened."
      submit="Start"
      onSubmit={start}
    >
      <ScenarioDays label="Ways of planning" />
    </DialogButton>
  );
}
