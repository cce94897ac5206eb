import type { Schema } from '../schema/graphql.js';
import { Field } from '../ui/fields.js';
import type { Values } from '../ui/form.js';
import { SeriesField } from './series-field.js';

export type Source = Schema<'FeedSource'>;
export type Definition = Omit<Schema<'FeedSetInput'>, 'portfolio'>;

const TOKEN_HINT = 'Its name, not the token. The operator sets it.';

function ServiceFields({ service, usualToken }: { service?: Definition['entsoe' | 'openMeteo']; usualToken: string }) {
  return (
    <>
      <Field
        name="tokenVariable"
        label="Token variable"
        placeholder={usualToken}
        hint={TOKEN_HINT}
        defaultValue={service?.tokenVariable ?? ''}
      />
      <Field
        name="address"
        label="Address"
        wide
        placeholder="The service's own"
        defaultValue={service?.address ?? ''}
      />
    </>
  );
}

export function SourceFields({ source, definition }: { source: Source; definition: Partial<Definition> }) {
  const { url, folder, entsoe, openMeteo } = definition;
  switch (source) {
    case 'ENTSOE':
      return (
        <>
          <Field
            name="area"
            label="Bidding zone"
            required
            hint="Such as DE-LU, or an EIC code"
            defaultValue={entsoe?.area}
          />
          <SeriesField name="series" label="Into series" required defaultValue={entsoe?.series ?? 'price'} />
          <ServiceFields service={entsoe} usualToken="WINDLASS_TOKEN_ENTSOE" />
        </>
      );
    case 'OPEN_METEO':
      return (
        <>
          <SeriesField name="positionOf" label="At the position of series" defaultValue={openMeteo?.positionOf ?? ''} />
          <Field name="latitude" label="Or latitude (°N)" type="number" defaultValue={openMeteo?.latitude ?? ''} />
          <Field name="longitude" label="And longitude (°E)" type="number" defaultValue={openMeteo?.longitude ?? ''} />
          <Field
            name="variables"
            label="Variables"
            wide
            placeholder="wind_speed_100m, shortwave_radiation, cloud_cover, temperature_2m"
            hint="Each goes into the series KEY.VARIABLE."
            defaultValue={openMeteo?.variables?.join(', ')}
          />
          <ServiceFields service={openMeteo} usualToken="None for the free service" />
        </>
      );
    case 'URL':
      return (
        <>
          <Field
            name="address"
            label="Address"
            wide
            required
            hint="It may hold {from}, {to}, {fromDay}, {toDay} and {token}."
            defaultValue={url?.address}
          />
          <Field
            name="tokenVariable"
            label="Token variable"
            placeholder="WINDLASS_TOKEN_…"
            hint={TOKEN_HINT}
            defaultValue={url?.tokenVariable ?? ''}
          />
          <Field
            name="tokenHeader"
            label="Token header"
            placeholder="As a bearer token"
            defaultValue={url?.tokenHeader ?? ''}
          />
        </>
      );
    case 'FOLDER':
      return (
        <>
          <Field name="path" label="Folder" required hint="Below WINDLASS_FEED_DIR" defaultValue={folder?.path} />
          <Field
            name="pattern"
            label="Files"
            placeholder="All"
            hint="Such as meter-*.csv"
            defaultValue={folder?.pattern ?? ''}
          />
        </>
      );
  }
}

export function readSource(source: Source, values: Values, definition: Partial<Definition>): Partial<Definition> {
  const { text, required, number } = values;
  const access = { address: text('address'), tokenVariable: text('tokenVariable') };
  switch (source) {
    case 'ENTSOE':
      return { entsoe: { ...access, area: required('area'), series: required('series') } };
    case 'OPEN_METEO': {
      const position = { positionOf: text('positionOf'), latitude: number('latitude'), longitude: number('longitude') };
      const variables = text('variables')?.match(/[^\s,;]+/g);
      return { openMeteo: { ...definition.openMeteo, ...access, ...position, variables } };
    }
    case 'URL':
      return { url: { ...access, address: required('address'), tokenHeader: text('tokenHeader') } };
    case 'FOLDER':
      return { folder: { path: required('path'), pattern: text('pattern') } };
  }
}
