import { navigate } from 'wouter/use-browser-location';
import { graphql } from '../schema/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { usePortfolio } from '../context/portfolio.js';
import { ActionButton } from '../ui/action-button.js';
import { DialogButton } from '../ui/dialog.js';
import { Field } from '../ui/fields.js';

const FetchMutation = graphql(
  `
    mutation FeedFetch($input: FeedFetchInput!) {
      payload: feedFetch(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);
const BackfillMutation = graphql(
  `
    mutation FeedBackfill($input: FeedBackfillInput!) {
      payload: feedBackfill(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);
const EnableMutation = graphql(
  `
    mutation FeedSetEnabled($input: FeedSetEnabledInput!) {
      payload: feedSetEnabled(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);
const DeleteMutation = graphql(
  `
    mutation FeedDelete($input: FeedDeleteInput!) {
      payload: feedDelete(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

export function RunButtons({ feed, enabled, hasPast }: { feed: string; enabled: boolean; hasPast: boolean }) {
  const name = { portfolio: usePortfolio().key, feed };
  return (
    <>
      {enabled && <ActionButton label="Fetch now" action={() => mutate(FetchMutation, name)} />}
      {enabled && hasPast && (
        <DialogButton
          label="Backfill"
          title="Fetch past days"
          about="Prices count as known from 13:00 the day before. Weather is the forecast of two days before, so models can train on it."
          submit="Start"
          onSubmit={({ required, text }) =>
            mutate(BackfillMutation, { ...name, fromDay: required('fromDay'), toDay: text('toDay') })
          }
        >
          <Field name="fromDay" label="First day" type="date" required />
          <Field name="toDay" label="Last day" type="date" hint="Today if left empty" />
        </DialogButton>
      )}
      <ActionButton
        label={enabled ? 'Pause' : 'Resume'}
        action={() => mutate(EnableMutation, { ...name, enabled: !enabled })}
      />
    </>
  );
}

export function DeleteButton({ feed }: { feed: string }) {
  const { key: portfolio, path } = usePortfolio();
  return (
    <DialogButton
      label="Delete"
      title={`Delete the feed ${feed}`}
      about="Its list of fetches goes with it. The values that it stored stay."
      submit="Delete the feed"
      onSubmit={() => mutate(DeleteMutation, { portfolio, feed }).then(() => navigate(path('feeds')))}
    />
  );
}
