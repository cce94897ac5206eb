import { navigate } from 'wouter/use-browser-location';
import { mutate, ProblemFragment } from '../api/requests.js';
import { usePortfolio } from '../context/portfolio.js';
import { graphql } from '../schema/graphql.js';
import { count, money } from '../text/numbers.js';
import { DialogButton } from '../ui/dialog.js';
import type { Values } from '../ui/form.js';
import { Card, Facts } from '../ui/layout.js';
import { Messages } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { readScenarioDays, ScenarioDays } from './scenario-days.js';
import type { Study } from './study-query.js';

const StartMutation = graphql(
  `
    mutation PoolingStudyStart($input: PoolingStudyStartInput!) {
      payload: poolingStudyStart(input: $input) {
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

export function StartPooling() {
  const { key: portfolio, path } = usePortfolio();
  async function start(values: Values) {
    const { study } = await mutate(StartMutation, { portfolio, ...readScenarioDays(values) });
    navigate(path('studies', study!.id));
  }
  return (
    <DialogButton
      label="Gains from pooling"
      title="What each site gains in the pool"
      about="Plans each day for the whole plant, and for each site alone."
      submit="Start"
      onSubmit={start}
    >
      <ScenarioDays label="Gains from pooling" />
    </DialogButton>
  );
}

export function Pooling(gains: NonNullable<Study['poolingGains']>) {
  const { currency } = usePortfolio();
  const inMoney = { unit: currency, decimals: 2 };
  return (
    <>
      <Messages messages={gains.warnings} />
      <Facts
        look="figures"
        entries={[
          [
            'Gain from pooling',
            money(gains.gain, currency),
            `Over ${count(gains.days.length, 'day')}, give or take ${money(gains.gap)}`,
          ],
          ['Each alone', money(gains.costAlone, currency), 'The sum of their planned costs'],
          ['In the pool', money(gains.poolCost, currency), 'The planned cost of the plant'],
          ['Goes to no site', money(gains.unallocatedGain, currency), "Such as the worth of the grid's limit"],
        ]}
      />
      <Card
        title="Sites"
        about="Alone, a site trades at the pool's grid prices. In the pool, it trades with the others at the plant's marginal price."
      >
        <Table
          rows={gains.sites}
          scrolls={gains.sites.length > 12}
          columns={[
            { title: 'Site', cell: ({ site }) => site ?? 'The rest of the plant' },
            { title: 'Cost alone', ...inMoney, value: ({ costAlone }) => costAlone },
            { title: 'Cost in the pool', ...inMoney, value: ({ costInPool }) => costInPool },
            { title: 'Gain', ...inMoney, value: ({ gain }) => gain },
          ]}
        />
      </Card>
    </>
  );
}
