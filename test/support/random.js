/** A small seeded source of choices, so that a failing script can be made again from its number. */
export function randomSource(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (count) => Math.floor(next() * count);
  /** One of the choices; a function is called for its result. */
  const pick = (...choices) => {
    const choice = choices[below(choices.length)];
    return typeof choice === "function" ? choice() : choice;
  };
  const repeat = (least, most, make) => Array.from({ length: least + below(most - least + 1) }, () => make());
  return { below, pick, repeat, chance: (odds) => next() < odds };
}
