import type { Scratch } from '@baler/store';

/** Scratch space with no file system behind it, so that schedules stay deterministic. */
export function memoryScratch(runRows = Number.POSITIVE_INFINITY): Scratch {
  return {
    runRows,
    async spill(blocks) {
      const kept: string[] = [];
      for await (const block of blocks) kept.push(block);
      return async function* () {
        yield* kept;
      };
    },
    async dispose() {},
  };
}
