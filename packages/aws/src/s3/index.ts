export { createAwsEngine, sharedAwsEngine } from './aws-engine.ts';
export { createBucketInspector } from './bucket-inspector.ts';
export { createPresigner } from './presign.ts';
