import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

export class Random {
  private readonly generator: ReturnType<typeof xoroshiro128plus>;

  constructor(seed: number) {
    this.generator = xoroshiro128plus(seed);
    // Neighbouring seeds begin with nearly the same numbers.
    this.generator.jump();
  }

  /** From 0 up to, but without, 1. */
  uniform(): number {
    return (this.generator.next() >>> 2) * 2 ** -30;
  }

  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  genes(count: number): Float64Array {
    return new Float64Array(count).map(() => this.uniform());
  }
}
