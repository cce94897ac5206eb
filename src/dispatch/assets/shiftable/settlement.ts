import { total } from '../../../core/numbers.js';
import type { Settlement } from '../../parts/behaviour.js';
import { Lever, ROUNDING_MW, type Day, type Player } from '../../parts/play.js';
import { Expression } from '../../parts/programme.js';
import { amount } from '../../parts/words.js';
import type { ShiftableColumns } from './model.js';
import { owedPath, reachableBounds, windowMwh, type ShiftablePlant, type ShiftableSetpoints } from './physics.js';

/**
 * A load stays as far behind or ahead of its actual demand as was planned. It is moved further only when the grid can
 * do no more, and only as far as the forecast says that it can make up for.
 */
function follow({ actual, played, firstPeriod, forecast, planned }: Day<ShiftablePlant, ShiftableSetpoints>): Player {
  const { stepHours } = actual;
  const courses = actual.shiftableLoads.map((load, index) => {
    const expected = forecast.shiftableLoads[index]!;
    return {
      load,
      ...reachableBounds(expected, stepHours),
      plannedMwh: owedPath(expected, planned.shiftableMw[index]!, stepHours),
      owedMwh: owedPath(load, played.shiftableMw[index]!, stepHours)[firstPeriod - 1] ?? load.initialOwedMwh,
    };
  });

  function steer({ load, lowMwh, highMwh, plannedMwh, owedMwh }: (typeof courses)[number], t: number): Lever {
    const own = new Lever(0, load.minMw[t]!, load.maxMw[t]!);
    const leaving = (mwh: number) => own.within(load.demandMw[t]! + (owedMwh - mwh) / stepHours);
    const planT = t - firstPeriod;
    const leastMw = leaving(Math.min(highMwh[planT]!, load.mayWaitMwh[t]!));
    return new Lever(leaving(plannedMwh[planT]!), leastMw, Math.max(leastMw, leaving(lowMwh[planT]!)));
  }

  return {
    group: (t) =>
      courses.map((course, index) => {
        const lever = steer(course, t);
        return {
          key: course.load.key,
          suppliedMw: -lever.mw,
          offers: (direction) => [
            {
              price: direction > 0 ? course.load.compensation : 0,
              beforeGrid: 'never',
              turn: 2,
              take: (mw) => lever.move(direction > 0 ? -1 : 1, mw),
            },
          ],
          commit() {
            played.shiftableMw[index]![t] = lever.mw;
            course.owedMwh += (course.load.demandMw[t]! - lever.mw) * stepHours;
          },
        };
      }),
  };
}

export const shiftableSettlement: Settlement<object, ShiftablePlant, ShiftableSetpoints, ShiftableColumns> = {
  follow,
  dearestPrice: ({ shiftableLoads }) => Math.max(...shiftableLoads.map((load) => load.compensation)),
  // A demand that was not foreseen may leave a load behind or ahead. What it is owed at the end has the dearest price.
  departure(_, { shiftableLoads, stepHours }, played, dearestPrice) {
    const noticeable = (mwh: number) => (mwh > 2 * ROUNDING_MW ? mwh : 0);
    const courses = shiftableLoads.map((load, index) => {
      const pathMwh = owedPath(load, played.shiftableMw[index]!, stepHours);
      const aheadMwh = windowMwh(load.demandMw, stepHours, 0, load.advancePeriods);
      return {
        key: load.key,
        pathMwh,
        leftMwh: noticeable(pathMwh.at(-1)! - Math.max(0, load.maxOwedMwh.at(-1)!)),
        lateMwh: noticeable(Math.max(...pathMwh.map((mwh, t) => mwh - load.mayWaitMwh[t]!))),
        earlyMwh: noticeable(Math.max(...pathMwh.map((mwh, t) => -mwh - aheadMwh[t]!))),
      };
    });
    const leftMwh = total(courses.map((course) => course.leftMwh));
    return {
      eased: {},
      easePlant: (plant) => ({
        shiftableLoads: plant.shiftableLoads.map((load, index) => ({
          ...load,
          minOwedMwh: load.minOwedMwh.map((mwh, t) => Math.min(mwh, courses[index]!.pathMwh[t]!)),
          maxOwedMwh: load.maxOwedMwh.map((mwh, t) => Math.max(mwh, courses[index]!.pathMwh[t]!)),
        })),
      }),
      owed: {
        mwh: leftMwh,
        cost: leftMwh * dearestPrice,
        addCost: (programme, { shifts }) =>
          shifts.reduce((cost, { owed }, index) => {
            const { leftMwh, pathMwh } = courses[index]!;
            if (leftMwh === 0) return cost;
            const left = programme.addColumn(0, leftMwh);
            const beyond = new Expression().add(owed.at(-1)!).add(left, -1);
            programme.addRow(owed.length - 1, -Infinity, beyond, pathMwh.at(-1)! - leftMwh);
            return cost.add(left, dearestPrice);
          }, new Expression()),
      },
      warnings: courses.flatMap(({ key, leftMwh, lateMwh, earlyMwh }) => [
        ...(leftMwh > 0
          ? [`"${key}" was still owed ${amount(leftMwh)} MWh at the end, which counts as a shortfall.`]
          : []),
        ...(lateMwh > 0 ? [`"${key}" got up to ${amount(lateMwh)} MWh later than its maxDelayHours allows.`] : []),
        ...(earlyMwh > 0
          ? [`"${key}" took up to ${amount(earlyMwh)} MWh ahead of a demand that did not come in time.`]
          : []),
      ]),
    };
  },
};
