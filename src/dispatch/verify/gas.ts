import type { CaseGasUnit } from '../assets/gas/fields.js';
import { figure, outageFlags, valueAt, type Inspection } from './inspection.js';
import { checkHeadroom } from './reserve.js';

/** Eq. 11 and 12, with the limits of a start and a stop. Also counts the unit's reserve. */
function checkOutput(unit: CaseGasUnit, out: boolean[], inspection: Inspection): void {
  const { powerMw, on } = inspection.schedule[unit.key]!;
  const within = inspection.limitsOf(unit.key);
  const riseMw = (unit.rampUpMwPerHour ?? Infinity) * inspection.hours;
  const fallMw = (unit.rampDownMwPerHour ?? Infinity) * inspection.hours;
  let wasOn = unit.commitment?.initiallyOn ?? true;
  let previousMw = unit.initialMw;
  let hasStopped = false;
  powerMw!.forEach((mw, t) => {
    const isOn = on![t]!;
    within(out[t] ? 'outage' : 'gasLimit', t, 'the output in MW', mw, isOn ? unit.minMw : 0, isOn ? unit.maxMw : 0);
    let reachableMw = unit.maxMw;
    if (isOn && !wasOn) {
      reachableMw = Math.max(unit.minMw, unit.commitment?.startupLimitMw ?? riseMw);
      within('startLimit', t, 'the output at a start in MW', mw, -Infinity, reachableMw);
    } else if (isOn && previousMw !== undefined) {
      reachableMw = previousMw + riseMw;
      within('gasRamp', t, 'the change of output in MW', mw - previousMw, -fallMw, riseMw);
    } else if (!isOn && wasOn && previousMw !== undefined) {
      // An outage that comes before the unit can have ramped down trips it from the lowest output that it can reach.
      const rampedMw = t === 0 ? 0 : t * fallMw;
      const tripMw = out[t] && !hasStopped ? (unit.initialMw ?? 0) - rampedMw : 0;
      const limitMw = Math.max(unit.minMw, unit.commitment?.shutdownLimitMw ?? fallMw, tripMw);
      within('stopLimit', t, 'the output before a stop in MW', previousMw, -Infinity, limitMw);
    }
    inspection.supplyMw[t]! += mw;
    const sold = checkHeadroom(inspection, unit.key, t, isOn ? unit.maxMw - mw : 0, isOn ? mw - unit.minMw : 0);
    if (isOn) inspection.reserveMw[t]! += Math.max(0, Math.min(unit.maxMw - sold.upMw, reachableMw) - mw);
    hasStopped ||= !isOn;
    wasOn = isOn;
    previousMw = mw;
  });
}

function checkStates(unit: CaseGasUnit, out: boolean[], inspection: Inspection): void {
  const { key, commitment } = unit;
  let wasOn = commitment?.initiallyOn ?? true;
  let hoursInState = commitment?.hoursInState ?? Infinity;
  inspection.schedule[key]!.on!.forEach((isOn, t) => {
    if (isOn && out[t]) inspection.breach('outage', key, t, 'is on during an outage');
    if (!isOn && !out[t] && !commitment) inspection.breach('gasState', key, t, 'has no commitment, yet is off');
    if (commitment && isOn !== wasOn) {
      const [rule, hours] = wasOn
        ? (['minUpTime', commitment.minUpHours] as const)
        : (['minDownTime', commitment.minDownHours] as const);
      if (hoursInState < hours - 1e-8 && !out[t]) {
        const fault = `${wasOn ? 'stops' : 'starts'} after ${figure(hoursInState)} of its minimum of ${hours} hours`;
        inspection.breach(rule, key, t, fault);
      }
      const colder = commitment.colderStarts?.findLast(
        ({ afterHoursOff }) => hoursInState >= afterHoursOff - 1e-9 * inspection.hours,
      );
      if (isOn) inspection.book(key, 'startup', colder?.cost ?? commitment.startupCost);
      hoursInState = 0;
    }
    hoursInState += inspection.hours;
    wasOn = isOn;
  });
}

function curveCostPerHour({ costCurve: points = [] }: CaseGasUnit, mw: number): number {
  if (points.length < 2) return points[0]?.costPerHour ?? 0;
  const next = points.findIndex((point, k) => k > 0 && (point.mw >= mw || k === points.length - 1));
  const [from, to] = [points[next - 1]!, points[next]!];
  return from.costPerHour + ((to.costPerHour - from.costPerHour) * (mw - from.mw)) / (to.mw - from.mw);
}

/** Eq. 7, with fuel and carbon. */
function bookCosts(unit: CaseGasUnit, inspection: Inspection): void {
  const { key, valvePoint } = unit;
  const { powerMw, on } = inspection.schedule[key]!;
  powerMw!.forEach((mw, t) => {
    const hours = on![t] ? inspection.hours : 0;
    const ripple = valvePoint ? Math.abs(valvePoint.amplitude * Math.sin(valvePoint.frequency * (unit.minMw - mw))) : 0;
    const costPerHour = unit.quadraticCost * mw * mw + unit.linearCost * mw + unit.noLoadCost + ripple;
    inspection.book(key, 'gasRunning', (costPerHour + curveCostPerHour(unit, mw)) * hours);
    inspection.book(key, 'fuel', (unit.heatRate ?? 0) * valueAt(unit.fuelPrice, t) * mw * hours);
    inspection.book(key, 'carbon', (unit.emissionsTonnesPerMwh ?? 0) * valueAt(unit.carbonPrice, t) * mw * hours);
  });
}

export function checkGasUnit(unit: CaseGasUnit, inspection: Inspection): void {
  const out = outageFlags(inspection.caseFile, unit.outages);
  checkOutput(unit, out, inspection);
  checkStates(unit, out, inspection);
  bookCosts(unit, inspection);
}
