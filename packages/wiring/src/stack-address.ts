import { type StackConfig, stackConfig } from '@baler/service';

/** Where a stack's parts are. Handlers read it from their environment, and commands from there or the outputs. */
export interface StackAddress {
  readonly name: string;
  readonly queueUrl: string;
  readonly deadLetterQueueUrl: string | undefined;
  /** Holds events that a rule could not deliver. */
  readonly ruleDeadLetterQueueUrl?: string | undefined;
  /** Takes the object events of the prefixes that can be watched. */
  readonly watchQueueUrl?: string | undefined;
  /** Holds object events that could not be noted. */
  readonly watchDeadLetterQueueUrl?: string | undefined;
  /** With no event bus, this takes the events that tell how jobs end. */
  readonly outcomeQueueUrl?: string | undefined;
  readonly stateBucket: string;
  readonly config: StackConfig;
}

type Environment = Readonly<Record<string, string | undefined>>;

const UNNAMED_STACK = 'baler';

export function addressFromEnvironment(env: Environment): StackAddress {
  const required = (variable: string): string => {
    const value = env[variable];
    if (value) return value;
    throw new Error(`${variable} is not set.`);
  };
  return {
    name: env.BALER_STACK_NAME || UNNAMED_STACK,
    queueUrl: required('BALER_QUEUE_URL'),
    deadLetterQueueUrl: env.BALER_DEAD_LETTER_QUEUE_URL || undefined,
    ruleDeadLetterQueueUrl: env.BALER_RULE_DEAD_LETTER_QUEUE_URL || undefined,
    watchQueueUrl: env.BALER_WATCH_QUEUE_URL || undefined,
    watchDeadLetterQueueUrl: env.BALER_WATCH_DEAD_LETTER_QUEUE_URL || undefined,
    outcomeQueueUrl: env.BALER_OUTCOME_QUEUE_URL || undefined,
    stateBucket: required('BALER_STATE_BUCKET'),
    config: parseConfig(required('BALER_CONFIG')),
  };
}

export function environmentOf(address: StackAddress): Record<string, string> {
  return {
    BALER_STACK_NAME: address.name,
    BALER_QUEUE_URL: address.queueUrl,
    ...(address.deadLetterQueueUrl && { BALER_DEAD_LETTER_QUEUE_URL: address.deadLetterQueueUrl }),
    ...(address.watchQueueUrl && { BALER_WATCH_QUEUE_URL: address.watchQueueUrl }),
    ...(address.outcomeQueueUrl && { BALER_OUTCOME_QUEUE_URL: address.outcomeQueueUrl }),
    BALER_STATE_BUCKET: address.stateBucket,
    BALER_CONFIG: JSON.stringify(address.config),
  };
}

function parseConfig(text: string): StackConfig {
  try {
    return stackConfig.parse(JSON.parse(text));
  } catch (cause) {
    throw new Error(
      "The stack's configuration (BALER_CONFIG) cannot be read. Copy it unchanged from the output BalerConfig, " +
        'and use a Baler at least as new as the stack.',
      { cause },
    );
  }
}
