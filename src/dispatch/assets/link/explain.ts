import type { Explanation } from '../../parts/behaviour.js';
import { CLOSE_MW, IN_OUTAGE, mw } from '../../parts/words.js';
import { sentMw, type LinkCase, type LinkPlant, type Sent } from './physics.js';

export const linkExplanation: Explanation<LinkCase, LinkPlant, Sent> = {
  limits: ({ links }, sent, lack, t) =>
    links.flatMap((link) => {
      const flowMw = sentMw(link, sent, t);
      if (lack === 'reserve' || (lack === 'surplus' ? flowMw : link.availableMw[t]! - flowMw) < CLOSE_MW) return [];
      const isFull = lack === 'supply' && flowMw > link.capacityMw[t]! - CLOSE_MW;
      const held = isFull ? `is full at ${mw(flowMw)}` : `is held at ${mw(flowMw)} by its ramp limits`;
      return { key: link.key, description: link.out[t] ? IN_OUTAGE : held };
    }),
  warnings: ({ hvdcLinks }, { links, stepHours }) =>
    hvdcLinks.flatMap(({ key, rampDownMwPerHour = Infinity }, index) =>
      links[index]!.rampDownMw.every((fallMw) => fallMw <= rampDownMwPerHour * stepHours + 1e-9)
        ? []
        : `"${key}" must fall from initialMw faster than its ramp limit, as its capacity or its plants' power does.`,
    ),
};
