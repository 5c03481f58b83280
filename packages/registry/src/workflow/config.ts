import { decodeText } from '@baler/manifest';
import { excerpt, messageOf, PackagingError, shorten } from '@baler/store';
import { compileDraft7 } from './draft7.ts';
import { parseYaml } from './parse-yaml.ts';
import { describeViolations } from './violations.ts';

export interface WorkflowRules {
  readonly handle_pattern?: string;
  readonly metadata_schema?: string;
  readonly entries_schema?: string;
  readonly is_message_required?: boolean;
}

/** The parts of config.yml that bear on packaging. Look ids up with Object.hasOwn. */
export interface WorkflowConfig {
  readonly version: string | { readonly base: string };
  readonly is_workflow_required?: boolean;
  readonly default_workflow?: string;
  readonly workflows: Readonly<Record<string, WorkflowRules>>;
  /** By the URL of each registry that packages may be copied to. */
  readonly successors?: Readonly<Record<string, { readonly copy_data?: boolean }>>;
  readonly schemas?: Readonly<Record<string, { readonly url: string }>>;
}

const TEXT = { type: 'string' };
const LABEL = { type: 'string', minLength: 1 };
const FLAG = { type: 'boolean' };
const VERSION = { type: 'string', pattern: '^[1-9][0-9]*(\\.(0|[1-9][0-9]*)){0,2}$' };

function mapping(required: string[], properties: object, open = false): object {
  return { type: 'object', required, properties, additionalProperties: open };
}

function tableOf(row: object): object {
  return { type: 'object', minProperties: 1, additionalProperties: row };
}

const WORKFLOW = mapping(['name'], {
  name: LABEL,
  description: LABEL,
  handle_pattern: TEXT,
  metadata_schema: TEXT,
  entries_schema: TEXT,
  is_message_required: FLAG,
  catalog: true,
});

const CONFIG = mapping(['version', 'workflows'], {
  version: {
    ...mapping(['base'], { base: VERSION, catalog: VERSION }),
    ...VERSION,
    type: ['string', 'object'],
  },
  is_workflow_required: FLAG,
  default_workflow: TEXT,
  workflows: {
    ...tableOf(WORKFLOW),
    propertyNames: { pattern: '^[A-Za-z_-][A-Za-z0-9_-]*$', maxLength: 64 },
  },
  schemas: tableOf(mapping(['url'], { url: TEXT }, true)),
  successors: tableOf(mapping(['title'], { title: LABEL, copy_data: FLAG }, true)),
  catalog: true,
});

/** `subject` names the file, and starts a sentence. */
export function parseConfig(bytes: Uint8Array, subject: string): WorkflowConfig {
  const config = readYaml(bytes, subject);
  assertConfig(config, subject);
  const version = typeof config.version === 'string' ? config.version : config.version.base;
  if (!/^1(\.0(\.\d+)?|\.1(\.0)?)?$/.test(version)) {
    throw new PackagingError(
      'WorkflowRejected',
      `${subject} has the unsupported version ${excerpt(version)}. Use a version from "1" to "1.1.0".`,
    );
  }
  return config;
}

function readYaml(bytes: Uint8Array, subject: string): unknown {
  try {
    return parseYaml(decodeText(bytes), subject);
  } catch (error) {
    if (error instanceof PackagingError) throw error;
    throw new PackagingError(
      'WorkflowRejected',
      `${subject} is not valid YAML: ${shorten(messageOf(error)).replace(/\.$/, '')}. Correct the file.`,
      { cause: error },
    );
  }
}

function assertConfig(config: unknown, subject: string): asserts config is WorkflowConfig {
  const violations = compileDraft7(CONFIG)(config);
  if (violations.length === 0) return;
  const unquoted = violations.some(({ data, keyword }) => keyword === 'type' && typeof data === 'number');
  throw new PackagingError(
    'WorkflowRejected',
    `${subject} is not valid: ${describeViolations(violations)} ` +
      (unquoted ? 'Put numbers in quotes, as in version: "1".' : 'Correct the file.'),
  );
}
