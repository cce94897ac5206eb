import { graphql, type Schema } from '../schema/graphql.js';
import { mutate, ProblemFragment, Refusal } from '../api/requests.js';
import { useData } from '../api/use-data.js';
import { usePortfolio } from '../context/portfolio.js';
import type { DispatchHead } from '../runs/run-query.js';
import { exact } from '../text/numbers.js';
import { inZone, instantOf } from '../text/times.js';
import { DialogButton } from '../ui/dialog.js';
import { Check, Field } from '../ui/fields.js';
import type { Values } from '../ui/form.js';
import { Loaded, Notice } from '../ui/states.js';
import { Table } from '../ui/table.js';

const RecordMutation = graphql(
  `
    mutation ReserveAwardRecord($input: ReserveAwardRecordInput!) {
      payload: reserveAwardRecord(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

const LaterAwardsQuery = graphql(`
  query LaterAwards($id: ID!) {
    run(id: $id) {
      __typename
      ... on DispatchRun {
        laterAwards {
          product
          knownAt
          blocks {
            start
            end
            awardedMw
            price
          }
        }
      }
    }
  }
`);

interface Props {
  run: DispatchHead;
  product: string;
  blocks: readonly { start: string; end: string; offeredMw: number }[];
}

export function RecordAward({ run, product, blocks }: Props) {
  const { key: portfolio, currency, timeZone } = usePortfolio();
  const clock = (instant: string) => inZone(instant, timeZone).toFormat('ccc HH:mm');

  async function record({ number, text, checked }: Values) {
    const rows = [...blocks.keys()].filter((row) => text(`blocks[${row}].awardedMw`) !== undefined);
    const given = rows.map((row): Schema<'AwardedBlockInput'> => {
      const { start, end } = blocks[row]!;
      if (checked('withdrawn')) return { start, end, withdrawn: true };
      return { start, end, awardedMw: number(`blocks[${row}].awardedMw`), price: number(`blocks[${row}].price`) };
    });
    const input = { portfolio, scenario: run.scenario.key, product, knownAt: instantOf(text('knownAt'), timeZone) };
    try {
      await mutate(RecordMutation, { ...input, blocks: given });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // The server counts only the blocks that were sent.
      const atRow = (field?: string | null) => field?.replace(/\d+/, (index) => String(rows[Number(index)]));
      throw new Refusal(error.problems.map((problem) => ({ ...problem, field: atRow(problem.field) })));
    }
  }

  return (
    <DialogButton
      label="Record the award"
      fullLabel={`Record the award of ${product}`}
      title={`Record the award of ${product}`}
      about="Later plans hold exactly this. Enter 0 where nothing was won, and empty the amount of a block that is not decided."
      submit="Record the award"
      onSubmit={record}
    >
      {blocks.map(({ start, end, offeredMw }, row) => (
        <div key={start} className="fields wide">
          <Field
            name={`blocks[${row}].awardedMw`}
            label={`${clock(start)} to ${clock(end).slice(-5)}: awarded (MW)`}
            type="number"
            min={0}
            defaultValue={Math.floor(offeredMw * 1000 + 1e-6) / 1000}
          />
          <Field
            name={`blocks[${row}].price`}
            label={`Price won (${currency}/MW/h)`}
            type="number"
            placeholder="The product's own"
          />
        </div>
      ))}
      <Field
        name="knownAt"
        label={`Known (${timeZone})`}
        type="datetime-local"
        hint="Now if left empty. A plan with an earlier cut-off does not see it."
      />
      <div className="wide">
        <Check name="withdrawn" label="Instead, withdraw what was recorded for the blocks that have an amount" />
      </div>
    </DialogButton>
  );
}

export function LaterAwards({ runId }: { runId: string }) {
  const { time, currency, canPlan } = usePortfolio();
  return (
    <Loaded answer={useData(LaterAwardsQuery, { id: runId })}>
      {({ run }) => {
        const awards = run?.__typename === 'DispatchRun' ? run.laterAwards : [];
        const products = [...new Set(awards.map(({ product }) => product))].join(', ');
        return (
          awards.length > 0 && (
            <Notice tone="warn">
              <strong>It was planned before an award of {products}.</strong> It may not hold what was sold.{' '}
              {canPlan && 'Run it again, or re-dispatch it.'}
              <details>
                <summary>What was awarded</summary>
                <Table
                  rows={awards.flatMap(({ blocks, ...award }) => blocks.map((block) => ({ ...award, ...block })))}
                  scrolls
                  columns={[
                    { title: 'Product', cell: ({ product }) => product },
                    { title: 'From', look: 'nowrap', cell: ({ start }) => time(start) },
                    { title: 'Until', look: 'nowrap', cell: ({ end }) => time(end) },
                    {
                      title: 'Amount',
                      unit: 'MW',
                      look: 'number',
                      cell: ({ awardedMw }) => (awardedMw === null ? 'Withdrawn' : exact(awardedMw)),
                    },
                    { title: 'Price', unit: `${currency}/MW/h`, decimals: 2, value: ({ price }) => price },
                    { title: 'Known', look: 'nowrap', cell: ({ knownAt }) => time(knownAt) },
                  ]}
                />
              </details>
            </Notice>
          )
        );
      }}
    </Loaded>
  );
}
