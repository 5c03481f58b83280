import { Aws, Duration } from 'aws-cdk-lib';

export const TASK_TIMEOUT = Duration.minutes(15);
/** Well inside the life of a work file. */
export const EXECUTION_TIMEOUT = Duration.days(1);

/**
 * A new account runs 10 Lambdas in all, so most of a map's children may have to wait their turn. And Lambda puts
 * a function to sleep after some weeks without a large job, then refuses calls for the minutes that waking takes.
 */
const WHEN_TURNED_AWAY = {
  ErrorEquals: [
    'Lambda.TooManyRequestsException',
    'Lambda.CodeArtifactUserPendingException',
    'Lambda.ResourceNotReadyException',
  ],
  IntervalSeconds: 2,
  BackoffRate: 2,
  MaxDelaySeconds: 300,
  JitterStrategy: 'FULL',
};

/** A task records a permanent failure itself, so whatever it throws is worth another try. */
const OTHERWISE = {
  ErrorEquals: ['States.ALL'],
  IntervalSeconds: 5,
  BackoffRate: 2,
  MaxAttempts: 4,
  JitterStrategy: 'FULL',
};

const TO_CLOSE = [{ ErrorEquals: ['States.ALL'], ResultPath: '$.caught', Next: 'Close' }];

export interface DefinitionProps {
  readonly coordinatorArn: string;
  readonly hasherArn: string;
  readonly stateBucket: string;
  readonly concurrency: number;
}

/** In Amazon States Language. The state is a `StepState` throughout: pointers, never entries. */
export function fanOutDefinition(props: DefinitionProps): object {
  const coordinate = (step: 'list' | 'finish' | 'close'): object => ({
    ...invoke({ FunctionName: props.coordinatorArn, Payload: { step, 'state.$': '$' } }),
    OutputPath: '$.Payload',
    // Fewer tries than a shard has, since these go in the one history of 25,000 events.
    Retry: [{ ...WHEN_TURNED_AWAY, MaxAttempts: 20 }, OTHERWISE],
    Next: 'Route',
  });
  const when = (next: string, Next: string): object => ({ Variable: '$.next', StringEquals: next, Next });
  return {
    Comment: 'Baler: lists, hashes and commits a folder that is too large for one Lambda',
    TimeoutSeconds: EXECUTION_TIMEOUT.toSeconds(),
    StartAt: 'List',
    States: {
      List: { ...coordinate('list'), Catch: TO_CLOSE },
      Route: {
        Type: 'Choice',
        Choices: [
          // What a Distributed Map does with an empty list is unconfirmed.
          { Variable: '$.nothing_to_hash', IsPresent: true, Next: 'Finish' },
          when('list', 'List'),
          when('hash', 'Hash'),
          when('done', 'Done'),
        ],
        Default: 'Failed',
      },
      Hash: { ...hashEveryShard(props), Next: 'Finish', Catch: TO_CLOSE },
      Finish: { ...coordinate('finish'), Catch: TO_CLOSE },
      Close: coordinate('close'),
      Done: { Type: 'Succeed' },
      Failed: {
        Type: 'Fail',
        Error: 'JobUnfinished',
        Cause: 'Run "baler job" with the input\'s job_id for the cause.',
      },
    },
  };
}

function hashEveryShard({ hasherArn, stateBucket, concurrency }: DefinitionProps): object {
  return {
    Type: 'Map',
    Label: 'Shards',
    MaxConcurrency: concurrency,
    ItemReader: {
      Resource: `arn:${Aws.PARTITION}:states:::s3:getObject`,
      ReaderConfig: { InputType: 'JSON' },
      Parameters: { Bucket: stateBucket, 'Key.$': '$.index' },
    },
    ItemProcessor: {
      // An Express child ends after five minutes, which is not patient enough.
      ProcessorConfig: { Mode: 'DISTRIBUTED', ExecutionType: 'STANDARD' },
      StartAt: 'HashShard',
      States: {
        HashShard: {
          ...invoke({ FunctionName: hasherArn, 'Payload.$': '$' }),
          Retry: [
            { ErrorEquals: ['ShardRefused'], MaxAttempts: 0 },
            { ...WHEN_TURNED_AWAY, MaxAttempts: 100 },
            OTHERWISE,
          ],
          OutputPath: null,
          End: true,
        },
      },
    },
    ResultPath: null,
  };
}

function invoke(Parameters: object): object {
  return {
    Type: 'Task',
    Resource: `arn:${Aws.PARTITION}:states:::lambda:invoke`,
    Parameters,
    TimeoutSeconds: TASK_TIMEOUT.plus(Duration.minutes(1)).toSeconds(),
  };
}
