export { createAwsEngine, sharedAwsEngine } from './aws-engine.ts';
export { Connections } from './connections.ts';
export { failureOf } from './failure.ts';
