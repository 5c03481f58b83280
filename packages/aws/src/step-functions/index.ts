export { stepFunctionsMachine } from './state-machine.ts';
export { type TaskContext, withinLambda } from './task-limits.ts';
