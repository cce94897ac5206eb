import { useState } from 'react';
import { useAction } from '../ui/form.js';
import { Messages } from '../ui/states.js';

export interface ChosenFile {
  fileName: string;
  contentBase64: string;
}

function base64Of(file: File) {
  return new Promise<string>((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).replace(/^data:.*?(;base64,|$)/, ''));
    reader.onerror = () => reject(new Error('The file could not be read.'));
    reader.readAsDataURL(file);
  });
}

/** The file input lies unseen over the whole area, so dropping, clicking and the keyboard all reach it. */
export function FileDrop({ fileName, onFile }: { fileName?: string; onFile: (file: ChosenFile) => void }) {
  const [over, setOver] = useState(false);
  const { problems, run } = useAction();
  function take(input: HTMLInputElement) {
    const file = input.files?.[0];
    // Emptied, so that the same file can be chosen again after it has been corrected.
    input.value = '';
    if (file) run(async () => onFile({ fileName: file.name, contentBase64: await base64Of(file) }));
  }
  return (
    <>
      <div
        className={over ? 'drop over' : 'drop'}
        onDragEnter={() => setOver(true)}
        onDragLeave={() => setOver(false)}
        onDrop={() => setOver(false)}
      >
        <strong>{fileName ?? 'Drop a file here, or choose one'}</strong>
        <small>
          {fileName
            ? 'Drop or choose another to start again.'
            : 'CSV, TSV, Excel, or a reply of ENTSO-E or Open-Meteo. Nothing is stored until you import it.'}
        </small>
        <input type="file" aria-label="File to import" title="" onChange={({ target }) => take(target)} />
      </div>
      <Messages tone="bad" messages={problems.map(({ message }) => message)} />
    </>
  );
}
