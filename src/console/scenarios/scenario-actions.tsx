import { navigate } from 'wouter/use-browser-location';
import { graphql } from '../schema/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { usePortfolio } from '../context/portfolio.js';
import { ActionButton } from '../ui/action-button.js';
import { DialogButton } from '../ui/dialog.js';
import { Field } from '../ui/fields.js';
import type { Values } from '../ui/form.js';

const ForkMutation = graphql(
  `
    mutation ScenarioFork($input: ScenarioForkInput!) {
      payload: scenarioFork(input: $input) {
        warnings
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);
const RenameMutation = graphql(
  `
    mutation ScenarioRename($input: ScenarioRenameInput!) {
      payload: scenarioRename(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);
const ArchiveMutation = graphql(
  `
    mutation ScenarioArchive($input: ScenarioInput!) {
      payload: scenarioArchive(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);
const UnarchiveMutation = graphql(
  `
    mutation ScenarioUnarchive($input: ScenarioInput!) {
      payload: scenarioUnarchive(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

export function ForkButton({ scenario, version }: { scenario: string; version: number }) {
  const { key: portfolio, path } = usePortfolio();
  async function fork({ required, text }: Values) {
    await mutate(ForkMutation, { portfolio, scenario, version, key: required('key'), name: text('name') });
    navigate(path('scenarios', required('key')));
  }
  return (
    <DialogButton
      label="Fork"
      title={`Fork version ${version}`}
      about="The fork starts with the same assets, and changes on its own."
      submit="Create the fork"
      onSubmit={fork}
    >
      <Field name="key" label="Key" required hint="Such as larger-battery" />
      <Field name="name" label="Name" placeholder="Optional" />
    </DialogButton>
  );
}

export function RenameButton({ scenario, name }: { scenario: string; name: string }) {
  const { key: portfolio } = usePortfolio();
  return (
    <DialogButton
      label="Rename"
      title="Rename the scenario"
      about="Its key and address stay."
      submit="Save"
      onSubmit={({ required }) => mutate(RenameMutation, { portfolio, scenario, name: required('name') })}
    >
      <Field name="name" label="Name" required wide defaultValue={name} />
    </DialogButton>
  );
}

export function ArchiveButton({ scenario, archived }: { scenario: string; archived: boolean }) {
  const { key: portfolio } = usePortfolio();
  return (
    <ActionButton
      label={archived ? 'Unarchive' : 'Archive'}
      action={() => mutate(archived ? UnarchiveMutation : ArchiveMutation, { portfolio, scenario })}
    />
  );
}
