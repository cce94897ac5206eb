import { getPosition } from 'suncalc';
import type { Axis } from '../data/axis.js';
import type { TargetDescription } from './target-description.js';

const RADIANS = Math.PI / 180;
const TWILIGHT_DEGREES = -2;
const SOLAR_CONSTANT_KW_M2 = 1.353;
/** Under a clear sky, the sky adds about this share of the beam, and the ground reflects this share of what it gets. */
const DIFFUSE_SHARE = 0.1;
const ALBEDO = 0.2;

/** In the middle of each period. Irradiance is in kW/m², under a clear sky. */
export interface Sun {
  /** Sine of the altitude; zero at night. */
  height: Float64Array;
  isDown: Uint8Array;
  horizontal: Float64Array;
  /** On the modules; without their orientation, the same as `horizontal`. */
  planeOfArray: Float64Array;
}

/** Meinel's beam, through Kasten and Young's air mass. */
function beamKwM2(altitudeDegrees: number): number {
  if (altitudeDegrees <= 0) return 0;
  const airMass = 1 / (Math.sin(altitudeDegrees * RADIANS) + 0.50572 * (altitudeDegrees + 6.07995) ** -1.6364);
  return SOLAR_CONSTANT_KW_M2 * 0.7 ** (airMass ** 0.678);
}

export function sunAt(
  { latitude, longitude }: NonNullable<TargetDescription['position']>,
  { tiltDegrees, azimuthDegrees }: TargetDescription['orientation'] = { tiltDegrees: 0, azimuthDegrees: 0 },
  axis: Axis,
): Sun {
  const position = (index: number) => getPosition(new Date(axis.timeMs(index)), latitude, longitude);
  const empty = () => new Float64Array(axis.length);
  const sun = { height: empty(), isDown: new Uint8Array(axis.length), horizontal: empty(), planeOfArray: empty() };
  const [upward, sideways] = [Math.cos(tiltDegrees * RADIANS), Math.sin(tiltDegrees * RADIANS)];
  for (let index = 0; index < axis.length; index++) {
    const { altitude, azimuth } = position(index + 0.5);
    const isBelow = (at: number) => position(at).altitude < TWILIGHT_DEGREES;
    sun.isDown[index] = Number(altitude < TWILIGHT_DEGREES && isBelow(index) && isBelow(index + 1));
    const height = (sun.height[index] = Math.max(0, Math.sin(altitude * RADIANS)));
    const facing = Math.cos(altitude * RADIANS) * Math.cos((azimuth - azimuthDegrees) * RADIANS);
    const beam = beamKwM2(altitude);
    const horizontal = (sun.horizontal[index] = beam * (height + DIFFUSE_SHARE));
    sun.planeOfArray[index] =
      beam * Math.max(0, height * upward + facing * sideways) +
      (beam * DIFFUSE_SHARE * (1 + upward) + horizontal * ALBEDO * (1 - upward)) / 2;
  }
  return sun;
}
