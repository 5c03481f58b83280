import type { EventPattern, IEventBus, RuleTargetInput } from 'aws-cdk-lib/aws-events';
import type { HostedConsoleProps } from './console-props.ts';
import type { BreakerProps, WatchProps } from './watch-props.ts';

export interface BalerBucket {
  /** An existing bucket. A CDK token, such as `bucket.bucketName`, is fine. */
  readonly name: string;
  /** A source only: the stack may write nothing there, so requests must name another `registry`. */
  readonly readOnly?: boolean;
  /** Agree to pay for requests to this bucket. */
  readonly requesterPays?: boolean;
  /**
   * Turn on the bucket's EventBridge notifications, keeping its others. This works only in the stack's own
   * account, and the events arrive only from its own region.
   *
   * @default true, or false for a bucket that is `readOnly` or `requesterPays`
   */
  readonly notifications?: boolean;
}

/** A source's first settings, under the names that `baler sources` uses. What that command stores wins. */
export interface SourceProps {
  /** @default false */
  readonly enabled?: boolean;
  /** Only folders under one of these, each like `s3://bucket/prefix/`. */
  readonly include_prefixes?: readonly string[];
  readonly ignore_prefixes?: readonly string[];
  /** @default 60 */
  readonly settle_seconds?: number;
  /** Request fields for every job of this source, such as `registry`, `workflow` and `exclude`. */
  readonly defaults?: Readonly<Record<string, unknown>>;
}

export interface CrateSourceProps extends SourceProps {
  /**
   * Leave out crates that describe no run, such as the one in a pipeline's source code.
   *
   * @default false
   */
  readonly run_crates_only?: boolean;
  /**
   * Package a crate that lies inside another crate's folder.
   *
   * @default true
   */
  readonly package_nested_crates?: boolean;
}

/** What the folders of a pattern become, under the names that `baler recipe ls --json` shows. */
export interface RecipeProps {
  /** As in `s3://raw/{project}/{sample}/`. */
  readonly pattern: string;
  /**
   * As in `{project}/{sample}`.
   *
   * @default inferred from the folder
   */
  readonly name?: string | undefined;
  /** Request fields for every job of such a folder, such as `registry`, `metadata` and `exclude`. */
  readonly defaults?: Readonly<Record<string, unknown>>;
}

/** When a job is too large for the consumer, and how it is then cut up. */
export interface FanOutProps {
  /**
   * A job with more than this left to read goes to the state machine.
   *
   * @default 2048
   */
  readonly inlineMiB?: number;
  /**
   * So does one with more files than this left to read.
   *
   * @default 20000
   */
  readonly inlineFiles?: number;
  /** @default 1024 */
  readonly shardMiB?: number;
  /** @default 5000 */
  readonly shardFiles?: number;
  /**
   * Shards of one job that are hashed at once, each in a Lambda of its own.
   *
   * @default 100
   */
  readonly concurrency?: number;
}

/** Plain JSON throughout, so that a settings file can hold the same. */
export interface BalerProps {
  /** The only buckets that a request may name as source, registry or `metadata_uri`. */
  readonly buckets: readonly (string | BalerBucket)[];
  /** The customer-managed keys that encrypt those buckets. Key ARNs, not aliases. */
  readonly kmsKeyArns?: readonly string[];
  readonly sources?: { readonly omics?: SourceProps; readonly 'ro-crate'?: CrateSourceProps };
  /** Prefixes, each like `s3://bucket/prefix/`, inside which `baler watch add` may put watches. */
  readonly watchable?: readonly string[];
  /** Watches that only a deployment changes. Their prefixes need not be listed in `watchable`. */
  readonly watches?: readonly WatchProps[];
  /** Recipes that only a deployment changes. */
  readonly recipes?: readonly RecipeProps[];
  readonly breaker?: BreakerProps;
  /**
   * The name of the bus that gets outcome events.
   *
   * @default "default"
   */
  readonly eventBus?: string;
  /**
   * Also send Quilt's `package-revision` event. A Quilt stack on the same bucket already does.
   *
   * @default false
   */
  readonly packageRevisionEvents?: boolean;
  /**
   * Keep the search index of every bucket that is not `readOnly` fresh.
   *
   * @default true
   */
  readonly searchIndex?: boolean;
  /**
   * The console at an HTTPS address, with sign-in, for people who have no AWS credentials.
   *
   * @default off
   */
  readonly hostedConsole?: HostedConsoleProps;
  /**
   * Jobs that run at once, from 2 to 1,000.
   *
   * @default 8
   */
  readonly maxConcurrentJobs?: number;
  /**
   * Other defaults, which fit an account that is held to 512 MB and 10 Lambdas at once.
   *
   * @default false
   */
  readonly smallAccount?: boolean;
  /** @default 2048 */
  readonly memoryMiB?: number;
  /**
   * The consumer's temporary disk. A job needs about 700 bytes an entry.
   *
   * @default 2048
   */
  readonly scratchMiB?: number;
  readonly fanOut?: FanOutProps;
  /** @default 90 */
  readonly jobRetentionDays?: number;
  /**
   * One of the periods that CloudWatch Logs offers.
   *
   * @default 90
   */
  readonly logRetentionDays?: number;
  /** Addresses to subscribe to the alarms. Each must confirm by mail. */
  readonly alarmEmails?: readonly string[];
  /** Addresses that get each failed job's folder, cause and retry command. An empty list makes only the topic. */
  readonly failureEmails?: readonly string[];
  /**
   * Where your operators read the runbook. Each alarm's description adds its own `#entry`.
   *
   * @default "docs/runbook.md"
   */
  readonly runbookUrl?: string;
}

export interface CustomRuleProps {
  readonly eventPattern: EventPattern;
  /** @default the account's default bus */
  readonly eventBus?: IEventBus;
  /**
   * Turns the event into a request. Put only strings inside quotes: an object there breaks the JSON, and a path that
   * the event lacks becomes empty text.
   *
   * @default the whole event, which must be of a kind that Baler knows
   */
  readonly input?: RuleTargetInput;
  readonly description?: string;
}
