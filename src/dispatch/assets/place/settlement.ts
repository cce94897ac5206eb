import { largest } from '../../../core/numbers.js';
import type { Settlement } from '../../parts/behaviour.js';
import { ROUNDING_MW } from '../../parts/play.js';
import type { PlaceCase, PlaceFlows } from './physics.js';

const RAMPS = [
  { field: 'rampDownMwPerHour', sign: -1, cause: 'dropped', way: 'fell' },
  { field: 'rampUpMwPerHour', sign: 1, cause: 'jumped', way: 'rose' },
] as const;

export const placeSettlement: Settlement<PlaceCase, object, PlaceFlows> = {
  // A plan moves a link's flow ahead of a lull that it knows of. One that it did not know of overrides the ramp.
  departure({ hvdcLinks }, { stepHours }, { placeMw }) {
    const warnings: string[] = [];
    const eased = hvdcLinks.map((stated, index) => {
      const link = { ...stated };
      const changesMw = placeMw[index]!.map((mw, t, flowMw) => mw - (flowMw[t - 1] ?? link.initialMw ?? mw));
      for (const { field, sign, cause, way } of RAMPS) {
        const mwPerHour = largest(changesMw.map((mw) => sign * mw)) / stepHours;
        if (mwPerHour <= (stated[field] ?? Infinity) + ROUNDING_MW / stepHours) continue;
        link[field] = mwPerHour;
        warnings.push(
          `The power for link "${link.key}" ${cause} at once, so its flow ${way} by up to ` +
            `${mwPerHour.toFixed(3)} MW an hour, against a limit of ${stated[field]}.`,
        );
      }
      return link;
    });
    return { eased: { hvdcLinks: eased }, warnings };
  },
};
