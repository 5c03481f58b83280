import { messageOf, PackagingError } from '@baler/store';
import { NO_BUCKETS } from '../app/create-app.ts';
import { readDeploySettings } from '../app/deploy-settings.ts';
import { type TemplateProps, type TemplateReport, writeTemplate } from './write-template.ts';

/** The work of `baler template`. It is built as a file of its own, since only this command needs CDK. */
export async function writeTemplateOfSettings(
  directory: string,
  env: NodeJS.ProcessEnv,
): Promise<TemplateReport> {
  return writeTemplate(directory, propsOf(env));
}

function propsOf(env: NodeJS.ProcessEnv): TemplateProps {
  try {
    const { stackName, settings } = readDeploySettings(env);
    if (!settings) throw new Error(NO_BUCKETS);
    return { stackName, ...settings };
  } catch (error) {
    throw new PackagingError('InvalidRequest', messageOf(error));
  }
}
