import { useState } from 'react';
import { graphql } from '../schema/graphql.js';
import { mutate, ProblemFragment, Refusal } from '../api/requests.js';
import { SeriesKeys } from '../data/series-keys.js';
import { usePortfolio } from '../context/portfolio.js';
import { DialogButton } from '../ui/dialog.js';
import { Field, Group, Select } from '../ui/fields.js';
import type { Values } from '../ui/form.js';
import { Notice } from '../ui/states.js';
import { AssetInputs } from './asset-inputs.js';
import { editTitle, readEdits, type Edit } from './edits.js';
import type { Assets } from './fragments.js';
import { allAssets, KINDS } from './kinds.js';
import { SERIES_LIST_ID } from './profile-input.js';

const UpdateMutation = graphql(
  `
    mutation ScenarioUpdate($input: ScenarioUpdateInput!) {
      payload: scenarioUpdate(input: $input) {
        warnings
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

interface Draft {
  assets: Assets;
  edits: Edit[];
  setEdits: (edits: Edit[]) => void;
}

function EditInputs({ edit, assets, edits, setEdits }: Draft & { edit: Edit }) {
  const { kind, asset, prefix } = edit;
  if (edit.removes) return <p className="muted">Earlier versions keep it.</p>;
  const added = edits.flatMap(({ kind, typedKey: key }) => (key ? { kind, key, name: key } : []));
  const choicesOf = (list: string) =>
    [...allAssets(assets), ...added].flatMap(({ kind, key, name }) =>
      kind.slot === list ? [[key, name] as const] : [],
    );
  const typeKey = (typedKey: string) =>
    setEdits(edits.map((other) => (other === edit ? { ...edit, typedKey } : other)));
  return (
    <>
      {!asset && !kind.onlyKey && (
        <Field name={`${prefix}key`} label="Key" required onChange={({ target }) => typeKey(target.value.trim())} />
      )}
      <Field name={`${prefix}name`} label="Name" placeholder="Optional" defaultValue={asset?.name ?? ''} />
      <AssetInputs fields={kind.fields} stored={asset} choicesOf={choicesOf} prefix={prefix} />
    </>
  );
}

function FurtherEdits(draft: Draft) {
  const { assets, edits, setEdits } = draft;
  const [chosen, setChosen] = useState('');
  const [count, setCount] = useState(1);
  const stored = allAssets(assets);
  const untouched = stored.filter(({ key }) => !edits.some(({ asset }) => asset?.key === key));
  const isFull = (kind: Edit['kind']) => kind.onlyKey && [...stored, ...edits].some((other) => other.kind === kind);
  const offers = new Map<string, Omit<Edit, 'prefix'>>([
    ...untouched.map(({ kind, asset, key }) => [`edit ${key}`, { kind, asset }] as const),
    ...KINDS.filter((kind) => !isFull(kind)).map((kind) => [`add ${kind.slot}`, { kind }] as const),
    ...untouched.map(({ kind, asset, key }) => [`remove ${key}`, { kind, asset, removes: true }] as const),
  ]);
  function include() {
    setEdits([...edits, { ...offers.get(chosen)!, prefix: `${count}:` }]);
    setCount(count + 1);
    setChosen('');
  }
  return (
    <>
      {edits.slice(1).map((edit) => (
        <Group key={edit.prefix} legend={editTitle(edit)}>
          <EditInputs {...draft} edit={edit} />
          <div className="wide">
            <button type="button" className="quiet" onClick={() => setEdits(edits.filter((other) => other !== edit))}>
              Leave this change out
            </button>
          </div>
        </Group>
      ))}
      <div className="inline wide">
        <Select
          name="further"
          label="Another change in the same version"
          blank="None"
          choices={[...offers].map(([value, edit]) => [value, editTitle(edit)] as const)}
          value={chosen}
          onChange={({ target }) => setChosen(target.value)}
        />
        <button type="button" aria-disabled={!chosen} onClick={() => chosen && include()}>
          Include
        </button>
      </div>
    </>
  );
}

/** Adds, edits or removes an asset, and any others that the user includes, as one version. */
export function ChangeAssets({ head, ...change }: { head: Head } & Omit<Edit, 'prefix'>) {
  const portfolio = usePortfolio();
  const first = { ...change, prefix: '' };
  // The form holds the values of the version on which it was opened, and may only overwrite that one.
  const [opened, setOpened] = useState(head);
  const [edits, setEdits] = useState<Edit[]>([first]);
  const draft = { assets: opened.assets, edits, setEdits };

  async function save(values: Values) {
    if (values.text('further')) {
      throw new Refusal([{ field: 'further', message: 'Press Include to make this change too, or choose None.' }]);
    }
    const { changes, locate } = readEdits(values, edits, opened.assets, portfolio.timeZone);
    const version = { portfolio: portfolio.key, scenario: head.scenario, expectedVersion: opened.number };
    await mutate(UpdateMutation, { ...version, message: values.required('message'), ...changes }).catch((error) => {
      throw error instanceof Refusal ? new Refusal(error.problems.map(locate)) : error;
    });
  }

  return (
    <DialogButton
      label={first.removes ? 'Remove' : first.asset ? 'Edit' : 'Add'}
      fullLabel={first.asset ? editTitle(first) : `Add to ${first.kind.many}`}
      look="quiet"
      title={editTitle(first)}
      submit={first.removes && edits.length === 1 ? 'Remove it' : 'Save as a new version'}
      onOpen={() => {
        setOpened(head);
        setEdits([first]);
      }}
      onSubmit={save}
    >
      <EditInputs {...draft} edit={edits[0]!} />
      <FurtherEdits {...draft} />
      <Field
        name="message"
        label="Message"
        required
        wide
        hint="Why you made this change. It is kept with the new version."
      />
      {opened.number !== head.number && (
        <Notice tone="warn">
          Version {head.number} was saved while this form was open. Close it to see what changed, and edit again.
        </Notice>
      )}
      <SeriesKeys id={SERIES_LIST_ID} />
    </DialogButton>
  );
}
