import { useState } from 'react';
import { usePortfolio } from '../context/portfolio.js';
import { Page } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { FileDrop, type ChosenFile } from './file-drop.js';
import { ImportSteps } from './import-steps.js';

export function ImportPage() {
  const { canPlan } = usePortfolio();
  const [chosen, setChosen] = useState<{ file: ChosenFile; turn: number }>();
  return (
    <Page title="Import a file" about="See how it is read, then store its columns as series.">
      {canPlan ? (
        <FileDrop
          fileName={chosen?.file.fileName}
          onFile={(file) => setChosen({ file, turn: (chosen?.turn ?? 0) + 1 })}
        />
      ) : (
        <Empty>Importing needs the planner role on this portfolio.</Empty>
      )}
      {chosen && <ImportSteps key={chosen.turn} file={chosen.file} />}
    </Page>
  );
}
