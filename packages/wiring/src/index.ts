export { type AwsStack, connectStack, type StackOptions } from './connect-stack.ts';
export { type DeliveredEvent, deliverEvent } from './deliver-event.ts';
export { addressFromEnvironment, environmentOf, type StackAddress } from './stack-address.ts';
