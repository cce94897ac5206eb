export { routineChecks } from './content-checks.js';
export { DEFAULT_MAX_AGE_MINUTES, definitionOf, intradayOf, routineShape, settingsOf } from './definition.js';
export { cureOf } from './failure.js';
export { applyRoutine, requestDay, setRoutine, stopRoutine } from './routines.js';
export { trainBeforeRoutines, trainForRoutines } from './train-ahead.js';
export { advanceRoutines, runRoutines } from './worker.js';
