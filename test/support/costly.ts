/** `npm test` must take under ten minutes on two cores, so its costliest cases run on request. */
export const RUNS_COSTLY = Boolean(process.env.EVENROOM_ALL_TESTS);
