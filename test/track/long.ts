/**
 * `EVENROOM_TRACK_MINUTES=60` makes the endurance tests that long, adds the costly cases, and prints
 * every figure.
 */
const wanted = Number(process.env.EVENROOM_TRACK_MINUTES);

/** Low by default, since the cost is in proportion to it. */
export const RATE = Number(process.env.EVENROOM_TRACK_RATE ?? 12_000);

export const IS_LONG = wanted > 0;

/** Each gives other music. */
export const SEEDS = IS_LONG ? [0, 1, 2, 3, 4] : [0];

export const enduranceSeconds = (short) => (IS_LONG ? 60 * wanted : short);

export function report(what, figures) {
  if (!IS_LONG) return figures;
  const shown = Object.entries(figures).map(([name, value]) => `${name} ${value.toFixed(2)}`);
  console.log(`${what}: ${shown.join(', ')}`);
  return figures;
}
