import type { Settlement } from '../../parts/behaviour.js';
import { eachPeriod } from '../../parts/horizon.js';
import { Lever, ROUNDING_MW } from '../../parts/play.js';
import { previousMw, sentMw, type LinkCase, type LinkPlant, type ResolvedLink, type Sent } from './physics.js';

/** Nothing can hold a link's flow up when the wind drops, so its lowest flow gives way to what is there. */
export function flowLever(link: ResolvedLink, played: Sent, t: number, wantedMw: number): Lever {
  const fromMw = previousMw(link, played, t);
  const maxMw = Math.min(link.capacityMw[t]!, link.availableMw[t]!, (fromMw ?? Infinity) + link.rampUpMw);
  return new Lever(wantedMw, Math.min(maxMw, Math.max(0, (fromMw ?? 0) - link.rampDownMw[t]!)), maxMw);
}

export const linkSettlement: Settlement<LinkCase, LinkPlant, Sent> = {
  // A plan lowers a link's flow ahead of a lull that it knows of. One that it did not know of overrides the ramp.
  departure({ hvdcLinks }, actual, played) {
    const warnings: string[] = [];
    const eased = hvdcLinks.map((stated, index) => {
      const link = actual.links[index]!;
      const forcedFallsMw = eachPeriod(actual, (t) => {
        const mw = sentMw(link, played, t);
        const isForced = mw >= Math.min(link.availableMw[t]!, link.capacityMw[t]!) - ROUNDING_MW;
        return isForced ? (previousMw(link, played, t) ?? 0) - mw : 0;
      });
      const rampDownMwPerHour = Math.max(...forcedFallsMw) / actual.stepHours;
      if (rampDownMwPerHour <= (stated.rampDownMwPerHour ?? Infinity) + ROUNDING_MW / actual.stepHours) return stated;
      warnings.push(
        `The power for link "${link.key}" dropped at once, so its flow fell by up to ` +
          `${rampDownMwPerHour.toFixed(3)} MW an hour, against a limit of ${stated.rampDownMwPerHour}.`,
      );
      return { ...stated, rampDownMwPerHour };
    });
    return { eased: { hvdcLinks: eased }, warnings };
  },
};
