export { type AwsStack, connectStack, type StackOptions } from './connect-stack.ts';
export { type DeliveredEvent, deliverEvent } from './deliver-event.ts';
export { examineStack } from './doctor/examine-stack.ts';
export type { Finding } from './doctor/finding.ts';
export { listBuckets } from './list-buckets.ts';
export { queueDepths } from './queue-depths.ts';
export {
  addressFromEnvironment,
  environmentOf,
  LOCAL_STACK_NAME,
  type StackAddress,
} from './stack-address.ts';
