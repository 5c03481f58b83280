import packageJson from '../../../../package.json' with { type: 'json' };
import { asWrongCall, type Invocation, type Verdict } from '../command.ts';

/** What this command uses of `infra/template/main.ts`, which no package may import. */
interface TemplateWriter {
  writeTemplateOfSettings(
    directory: string,
    env: NodeJS.ProcessEnv,
  ): Promise<{ stack_name: string; files: string[]; warnings: { code: string; message: string }[] }>;
}

export async function runTemplate(directory: string, { output }: Invocation): Promise<Verdict> {
  const writer: TemplateWriter = await import(new URL('./template.js', import.meta.url).href).catch(
    explainMissingPeers,
  );
  const report = await writer.writeTemplateOfSettings(directory, process.env).catch(asWrongCall);
  output.warnings(report.warnings);
  await output.result(report, [
    `Wrote the stack ${report.stack_name} to ${directory}:`,
    ...report.files.map((file) => `  ${file}`),
    'Deploy it with the AWS CLI or Terraform, as docs/deployment.md describes.',
  ]);
  return 'ok';
}

function explainMissingPeers(error: NodeJS.ErrnoException): never {
  const peers = Object.entries(packageJson.peerDependencies);
  const isMissing = peers.some(([name]) => error.message.includes(`'${name}'`));
  if (!isMissing || !error.code?.endsWith('MODULE_NOT_FOUND')) throw error;
  const specs = peers.map(([name, range]) => `"${name}@${range}"`).join(' ');
  throw new Error(
    `The template is made with the CDK library, which is not installed. Where ${packageJson.name} is installed, run:\n` +
      `npm install ${specs}`,
  );
}
