import type { Headroom } from '../../parts/headroom.js';
import type { Expression } from '../../parts/programme.js';
import type { GasColumns } from '../gas/model.js';
import type { GasPlant, GasSetpoints } from '../gas/physics.js';
import { gasHeadroom } from '../gas/reserve.js';
import type { GridPlant, GridSetpoints } from '../grid/physics.js';
import { gridHeadroom } from '../grid/reserve.js';
import type { PlaceColumns } from '../place/model.js';
import type { PlaceFlows } from '../place/physics.js';
import { placeHeadroom } from '../place/reserve.js';
import type { RenewablePlant, RenewableSetpoints } from '../renewable/physics.js';
import { renewableHeadroom } from '../renewable/reserve.js';
import type { StorageColumns } from '../storage/model.js';
import type { StoragePlant, StorageSetpoints } from '../storage/physics.js';
import { storageHeadroom } from '../storage/reserve.js';

export type HoldingPlant = GasPlant & StoragePlant & RenewablePlant & GridPlant;
export type HoldingColumns = GasColumns &
  StorageColumns & { renewableMw: number[][]; places: PlaceColumns[]; gridMw: Expression[] };
export type HoldingSetpoints = GasSetpoints & StorageSetpoints & RenewableSetpoints & PlaceFlows & GridSetpoints;

/** Every kind that can hold reserve, or that it must pass through. */
export const HEADROOMS: readonly Headroom<HoldingPlant, HoldingColumns, HoldingSetpoints>[] = [
  gasHeadroom,
  storageHeadroom,
  renewableHeadroom,
  placeHeadroom,
  gridHeadroom,
];
