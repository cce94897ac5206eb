import { useState } from 'react';
import { graphql } from '../api/graphql.js';
import { mutate, ProblemFragment, Refusal } from '../api/requests.js';
import { SeriesKeys } from '../data/series-keys.js';
import { usePortfolio } from '../shell/portfolio.js';
import { DialogButton } from '../ui/dialog.js';
import { Field } from '../ui/fields.js';
import type { Values } from '../ui/form.js';
import { Notice } from '../ui/states.js';
import { AssetInputs, readAsset } from './asset-inputs.js';
import type { Assets } from './fragments.js';
import { allAssets, type Asset, type Kind } from './kinds.js';
import { SERIES_LIST_ID } from './profile-input.js';

const UpdateMutation = graphql(
  `
    mutation ScenarioUpdate($input: ScenarioUpdateInput!) {
      payload: scenarioUpdate(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

export interface Head {
  scenario: string;
  number: number;
  assets: Assets;
}

const MessageField = () => (
  <Field
    name="message"
    label="Message"
    required
    wide
    hint="Why you made this change. It is kept with the new version."
  />
);

/** Adds an asset of a kind, or edits the given one. */
export function EditAsset({ head, kind, asset }: { head: Head; kind: Kind; asset?: Asset }) {
  const portfolio = usePortfolio();
  // The form holds the values of the version on which it was opened, and may only overwrite that one.
  const [opened, setOpened] = useState({ version: head.number, asset });

  async function save(values: Values) {
    const key = opened.asset?.key ?? values.required('key');
    if (!opened.asset && allAssets(head.assets).some((other) => other.key === key)) {
      throw new Refusal([{ field: 'key', message: 'Another asset has this key.' }]);
    }
    const fields = {
      name: values.text('name') ?? null,
      ...readAsset(values, kind.fields, opened.asset, portfolio.timeZone),
    };
    await mutate(UpdateMutation, {
      portfolio: portfolio.key,
      scenario: head.scenario,
      expectedVersion: opened.version,
      message: values.required('message'),
      assets: { [kind.list]: kind.list === 'grid' ? fields : [{ key, ...fields }] },
    });
  }

  const title = asset ? `Edit ${asset.name ?? asset.key}` : `Add to ${kind.many}`;
  return (
    <DialogButton
      label={asset ? 'Edit' : 'Add'}
      fullLabel={title}
      look="quiet"
      title={asset ? title : `New asset: ${kind.one}`}
      submit="Save as a new version"
      onOpen={() => setOpened({ version: head.number, asset })}
      onSubmit={save}
    >
      {!asset && kind.list !== 'grid' && <Field name="key" label="Key" required />}
      <Field name="name" label="Name" placeholder="Optional" defaultValue={opened.asset?.name ?? ''} />
      <AssetInputs fields={kind.fields} stored={opened.asset} links={head.assets.hvdcLinks} />
      <MessageField />
      {opened.version !== head.number && (
        <Notice tone="warn">
          Version {head.number} was saved while this form was open. Close it to see what changed, and edit again.
        </Notice>
      )}
      <SeriesKeys id={SERIES_LIST_ID} />
    </DialogButton>
  );
}

export function RemoveAsset({ head, asset }: { head: Head; asset: Asset }) {
  const { key: portfolio } = usePortfolio();
  const title = `Remove ${asset.name ?? asset.key}`;
  const remove = ({ required }: Values) =>
    mutate(UpdateMutation, {
      portfolio,
      scenario: head.scenario,
      expectedVersion: head.number,
      message: required('message'),
      removeAssets: [asset.key],
    });
  return (
    <DialogButton
      label="Remove"
      fullLabel={title}
      look="quiet"
      title={title}
      about="Earlier versions keep it."
      submit="Remove it"
      onSubmit={remove}
    >
      <MessageField />
    </DialogButton>
  );
}
