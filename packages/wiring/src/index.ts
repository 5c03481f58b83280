export { backfillScope } from './backfill-scope.ts';
export { type AwsStack, connectStack, type StackOptions } from './connect-stack.ts';
export { type DeliveredEvent, deliverEvent, eventEnvelope } from './deliver-event.ts';
export { locateStack } from './locate-stack.ts';
export { selftest } from './selftest.ts';
export { addressFromEnvironment, environmentOf, type StackAddress } from './stack-address.ts';
export { jobById, newestJobs, watchesWithPending } from './stack-queries.ts';
