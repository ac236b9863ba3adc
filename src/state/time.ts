// Every question of age is answered from here. Neither of the platform's clocks will do alone: `performance.now` may
// stand still while the device sleeps, and `Date.now` may be set back.

/** Milliseconds by which the two may differ for no reason, since browsers blur both. */
const JITTER = 250;

let last: { wall: number; steady: number } | undefined;
let setBack = 0;

/**
 * The system's time in milliseconds, plus all that it has been set back by. So it counts sleep, and never runs
 * backwards by more than the jitter. A clock that is set forward looks like sleep, which only makes values older.
 */
export function now(): number {
  const [wall, steady] = [Date.now(), performance.now()];
  const lost = last ? steady - last.steady - (wall - last.wall) : 0;
  if (lost > JITTER) setBack += Math.round(lost);
  last = { wall, steady };
  return wall + setBack;
}
