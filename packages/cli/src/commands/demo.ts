import type { Command } from 'commander';
import { defineCommand } from '../command.ts';
import type { DemoFlags } from '../demo/run-demo.ts';
import { WORKER_STOP_MS } from '../worker/defaults.ts';

export function register(program: Command): void {
  defineCommand<DemoFlags>(program, {
    usage: 'demo',
    summary: 'Package a sample run on a local stack, and show the results',
    examples: ['baler demo', 'baler demo --keep'],
    stopGraceMs: WORKER_STOP_MS,
    async run(_args, flags, invocation) {
      const { runDemo } = await import('../demo/run-demo.ts');
      return runDemo(flags, invocation);
    },
  }).option('--keep', 'stay up afterwards, as "baler local" does');
}
