import { UserError, userError } from '../../core/errors.js';
import { randomInteger, seededRandom, type Random } from '../../core/random.js';
import { parseInput } from '../../core/validation.js';
import { loadHolidays } from '../data/holidays.js';
import { trainingRequestSchema } from '../data/requests.js';
import { indices } from '../data/statistics.js';
import { chooseFeatures } from '../features/feature-set.js';
import { openNetwork } from '../models/backend.js';
import type { Batch } from '../models/network.js';
import { fitNetwork, type Batches } from '../training/fit-network.js';
import { FOLD_COUNT, Folds, reachOf } from '../training/folds.js';
import { planTraining } from '../training/plan.js';
import { Sampler } from '../training/sampler.js';
import { buildTrainingSet } from '../training/training-set.js';
import type { ProgressListener } from '../training/types.js';
import { channelsByPlace, readerOf, RESPONSE } from './member.js';
import type { FleetDesign, FleetPart, FleetRequest } from './types.js';

const MEMBERS_A_BATCH = 4;
const COMPARED_INPUTS = 4;

/** Side by side, step by step. Each part weighs the same. */
function joinBatches(parts: Batch[]): Batch {
  const { steps } = parts[0]!;
  const join = (field: 'features' | 'actual' | 'weight') => {
    const joined = new Float32Array(parts.reduce((length, part) => length + part[field].length, 0));
    for (let step = 0, at = 0; step < steps; step++) {
      for (const { [field]: values } of parts) {
        const length = values.length / steps;
        joined.set(values.subarray(step * length, (step + 1) * length), at);
        at += length;
      }
    }
    return joined;
  };
  const size = parts.reduce((size, part) => size + part.size, 0);
  const weight = join('weight').map((weight) => weight / parts.length);
  return { steps, size, features: join('features'), actual: join('actual'), weight };
}

/** A member is drawn as often as it has periods. */
function pooled(samplers: Sampler[]): Batches {
  const periods = samplers.reduce((count, sampler) => count + sampler.periods, 0);
  const pick = (random: Random) => {
    let rest = randomInteger(random, 0, periods - 1);
    return samplers.find((sampler) => (rest -= sampler.periods) < 0)!;
  };
  return {
    periods,
    drawBatch: (windows, random) =>
      joinBatches(
        indices(MEMBERS_A_BATCH).map(() => pick(random).drawBatch(Math.ceil(windows / MEMBERS_A_BATCH), random)),
      ),
  };
}

function readMembers({ members, ...common }: FleetRequest) {
  const read = members.flatMap((member) => {
    const request = parseInput(trainingRequestSchema, { ...common, data: member.data });
    try {
      const set = buildTrainingSet(request, []);
      return { request, set, byPlace: channelsByPlace(set, member) };
    } catch (error) {
      if (error instanceof UserError && error.code === 'MISSING_DATA') return [];
      throw error;
    }
  });
  if (read.length === 0) throw userError('MISSING_DATA', 'No series of the fleet has enough usable history.');
  return read;
}

/** Each network has a seed of its own, so the ensemble is the same however many `parts` share the work. */
export async function fitFleetPart(
  fleet: FleetRequest & { part: number; parts: number },
  onProgress: ProgressListener = () => {},
): Promise<FleetPart> {
  await loadHolidays(fleet.members.map(({ data }) => data));
  const members = readMembers(fleet);
  const { request, set: first } = members[0]!;
  const sets = members.map(({ set }) => set);
  const all = { ...first, states: sets.flatMap((set) => set.states), usable: sets.flatMap((set) => set.usable) };
  const reach = reachOf(request, first.axis);
  const plan = planTraining(request.settings, all, reach);
  const places = [...new Set(members.flatMap(({ byPlace }) => [...byPlace.keys()]))];
  const isCompared = (place: string) => place.startsWith('ahead') && place.endsWith(RESPONSE);
  // A load's usual value has the weather of its last weeks in it, so what counts is the change since.
  const compared = first.states[0]!.target.kind === 'LOAD' ? places.filter(isCompared) : [];
  const design: FleetDesign = {
    plan,
    places,
    windowSteps: plan.windowSteps,
    comparedPlaces: compared.slice(0, COMPARED_INPUTS).map((place) => places.indexOf(place)),
    features: chooseFeatures(
      all.states.map(({ target }) => target),
      Math.max(...sets.map(({ axis }) => axis.length / axis.perDay)),
    ),
  };
  if (all.states.some(({ target }) => target.typicalWeek)) design.features.push('typicalByDay', 'typicalByWeek');
  const readers = members.map(({ set, byPlace }) => readerOf(request.settings.model, design, set, byPlace));
  const { network } = await openNetwork(readers[0]!.architecture);

  const positions = indices(plan.ensembleSize).filter((position) => position % fleet.parts === fleet.part);
  const networks: FleetPart['networks'] = [];
  for (const position of positions) {
    const batches = (isHeldOut: boolean) =>
      pooled(
        sets.map((set, at) => {
          const folds = new Folds(set);
          const admits = (index: number) => (folds.of(index) === position % FOLD_COUNT) === isHeldOut;
          return new Sampler(set, readers[at]!.source, reach, admits);
        }),
      );
    const fitted = await fitNetwork(
      network,
      { training: batches(false), validation: batches(true) },
      plan,
      seededRandom(request.seed, position + 1),
      (epoch) => onProgress((networks.length + epoch / plan.epochs) / positions.length, `epoch ${epoch}`),
    );
    networks.push({ position, ...fitted });
  }
  return { design, networks };
}
