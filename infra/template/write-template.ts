import { mkdir, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PackagingError } from '@baler/store';
import { App } from 'aws-cdk-lib';
import { DISABLE_ASSET_STAGING_CONTEXT, SynthesisMessageLevel } from 'aws-cdk-lib/cx-api';
import { addBalerStack } from '../app/create-app.ts';
import { DEFAULT_STACK_NAME } from '../app/deploy-settings.ts';
import type { BalerProps } from '../props.ts';
import { MODULE_FILE, MODULE_MARK, TEMPLATE_FILE, terraformModule } from './terraform-module.ts';
import { ZIP_FOLDER, ZIP_NAME, ZipSynthesizer } from './zip-synthesizer.ts';

export interface TemplateProps extends BalerProps {
  /** The stack must be created under this name, since its metrics and logical ids hold it. Default: `Baler`. */
  readonly stackName?: string;
}

export interface TemplateReport {
  readonly stack_name: string;
  /** Relative to the directory. */
  readonly files: readonly string[];
  /** What `cdk synth` would warn of. */
  readonly warnings: readonly { readonly code: string; readonly message: string }[];
}

interface Synthesis {
  readonly contents: ReadonlyMap<string, string | Uint8Array>;
  readonly warnings: TemplateReport['warnings'];
}

/**
 * Writes a template that needs no CDK bootstrap, the Lambdas' zips and a Terraform module. It calls no service.
 * The directory must be new, empty, or one that this wrote before.
 */
export async function writeTemplate(directory: string, props: TemplateProps): Promise<TemplateReport> {
  const { stackName = DEFAULT_STACK_NAME, ...settings } = props;
  await refuseOthersFiles(directory);
  const { contents, warnings } = await synthesise(stackName, settings);
  await mkdir(directory, { recursive: true });
  // The module marks the directory as ours, so it goes first, and an interrupted run can be repeated.
  await writeFile(join(directory, MODULE_FILE), terraformModule(stackName));
  await emptyZipFolder(join(directory, ZIP_FOLDER));
  for (const [path, content] of contents) await writeFile(join(directory, path), content);
  return { stack_name: stackName, files: [MODULE_FILE, ...contents.keys()].sort(), warnings };
}

async function refuseOthersFiles(directory: string): Promise<void> {
  const names = await readdir(directory).catch((error: NodeJS.ErrnoException): string[] => {
    if (error.code === 'ENOENT') return [];
    throw error;
  });
  if (names.length === 0) return;
  if (
    names.includes(MODULE_FILE) &&
    (await readFile(join(directory, MODULE_FILE), 'utf8')).startsWith(MODULE_MARK)
  )
    return;
  throw new PackagingError(
    'InvalidRequest',
    `${directory} holds other files, which could be overwritten. Name a new or empty directory.`,
  );
}

/** The module uploads every zip that it finds, so those of an earlier run must go. */
async function emptyZipFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  for (const name of await readdir(folder)) if (ZIP_NAME.test(name)) await rm(join(folder, name));
}

async function synthesise(stackName: string, settings: BalerProps): Promise<Synthesis> {
  const outdir = await mkdtemp(join(tmpdir(), 'baler-template-'));
  try {
    const app = new App({
      outdir,
      autoSynth: false,
      // CDK's own linter only warns, of resources that the caller cannot change, and takes most of the time.
      builtinCloudFormationValidation: false,
      context: { [DISABLE_ASSET_STAGING_CONTEXT]: true },
    });
    const synthesizer = new ZipSynthesizer();
    const { artifactId } = addBalerStack(app, stackName, settings, synthesizer);
    const { template, messages } = app.synth().getStackArtifact(artifactId);
    const said = (wanted: SynthesisMessageLevel): string[] =>
      messages.filter(({ level }) => level === wanted).map(({ entry }) => `${entry.data}`);
    const errors = said(SynthesisMessageLevel.ERROR);
    if (errors.length > 0) throw new Error(errors.join('\n'));
    const contents = new Map<string, string | Uint8Array>();
    for (const [name, zip] of synthesizer.zips) contents.set(`${ZIP_FOLDER}/${name}`, zip);
    contents.set(TEMPLATE_FILE, `${JSON.stringify(template, null, 1)}\n`);
    return { contents, warnings: said(SynthesisMessageLevel.WARNING).map(asWarning) };
  } finally {
    await rm(outdir, { recursive: true, force: true });
  }
}

/** CDK keeps a warning's id only as a note at the end of its text. */
function asWarning(text: string): TemplateReport['warnings'][number] {
  const [, message = text, code = 'Synthesis'] = /^(.*) \[ack: baler:(\w+)\]$/s.exec(text) ?? [];
  return { code, message };
}
