import { isJsonObject, type JsonObject, parseJson } from '@baler/manifest';
import { loadWorkflow, type Workflow } from '@baler/registry';
import { MemoryStore } from './memory-store.ts';

export const CONFIG_KEY = '.quilt/workflows/config.yml';

/** A config whose one workflow, "qc", has these lines. The schema "s" is s3://lab/s.json. */
export function configWith(...rules: string[]): string {
  const lines = ['name: QC', ...rules].map((rule) => `    ${rule}\n`).join('');
  return `version: "1"\nworkflows:\n  qc:\n${lines}schemas:\n  s:\n    url: s3://lab/s.json\n`;
}

export function registryWith(config: string | Uint8Array, schema: string | Uint8Array = '{}'): MemoryStore {
  const store = new MemoryStore();
  store.createBucket('lab');
  store.put('lab', CONFIG_KEY, config);
  store.put('lab', 's.json', schema);
  return store;
}

export function loadQc(config: string | Uint8Array, schema?: string | Uint8Array): Promise<Workflow> {
  return loadWorkflow(registryWith(config, schema), 'lab', 'qc');
}

export function jsonObject(text: string): JsonObject {
  const value = parseJson(text);
  if (!isJsonObject(value)) throw new TypeError(`${text} is not an object.`);
  return value;
}

/** Rejects unless the metadata fits the schema. */
export async function checkMetadata(schema: string | Uint8Array, metadata: string): Promise<void> {
  const workflow = await loadQc(configWith('metadata_schema: s'), schema);
  workflow.checkPackage({ name: 'runs/r1', message: undefined, metadata: jsonObject(metadata) });
}
