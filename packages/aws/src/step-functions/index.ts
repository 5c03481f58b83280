export type { TaskContext } from '../lambda/deadline.ts';
export { stepFunctionsMachine } from './state-machine.ts';
export { withinLambda } from './task-limits.ts';
