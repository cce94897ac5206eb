import { graphql, type ResultOf, type Schema } from '../schema/graphql.js';
import { DialogButton } from './dialog.js';
import { Select } from './fields.js';

export const FileFragment = graphql(`
  fragment File on Download {
    fileName
    mediaType
    contentBase64
  }
`);

function save(file: File) {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(file), download: file.name });
  link.click();
  URL.revokeObjectURL(link.href);
}

interface Props {
  what: string;
  table: (format: Schema<'FileFormat'>) => Promise<{ file: ResultOf<typeof FileFragment> }>;
  /** Further files, by their label. */
  others?: Record<string, () => Promise<File>>;
}

export function DownloadButton({ what, table, others }: Props) {
  const tableAs = (format: Schema<'FileFormat'>) => async () => {
    const { file } = await table(format);
    const bytes = Uint8Array.from(atob(file.contentBase64), (character) => character.charCodeAt(0));
    return new File([bytes], file.fileName, { type: file.mediaType });
  };
  const files: Record<string, () => Promise<File>> = {
    'Excel workbook': tableAs('XLSX'),
    CSV: tableAs('CSV'),
    ...others,
  };
  return (
    <DialogButton
      label="Download"
      title={`Download ${what}`}
      submit="Save the file"
      onSubmit={async (values) => save(await files[values.required('file')]!())}
    >
      <Select name="file" label="Format" wide choices={Object.keys(files).map((label) => [label, label] as const)} />
    </DialogButton>
  );
}
