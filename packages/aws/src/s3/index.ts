export { createAwsEngine, sharedAwsEngine, withDataStore } from './aws-engine.ts';
export { createBucketInspector } from './bucket-inspector.ts';
export { createPresigner } from './presign.ts';
