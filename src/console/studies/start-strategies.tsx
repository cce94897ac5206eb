import { useState } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { graphql } from '../schema/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { usePortfolio } from '../context/portfolio.js';
import { BidFields, readBid } from '../markets/bid-fields.js';
import { DialogButton } from '../ui/dialog.js';
import { Check } from '../ui/fields.js';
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
  const [bids, setBids] = useState(false);
  async function start(values: Values) {
    const bidding = bids ? readBid(values, 'bidding.') : undefined;
    const { study } = await mutate(StartMutation, { portfolio, ...readScenarioDays(values), bidding });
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
      <Check label="Also bid before the auction" checked={bids} onChange={({ target }) => setBids(target.checked)} />
      {bids && <BidFields path="bidding." />}
    </DialogButton>
  );
}
