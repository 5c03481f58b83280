import { PackagingError, quote } from '@baler/store';
import { type Command, InvalidArgumentError, Option } from 'commander';

const HEADING = 'AWS options:';
/** As in the AWS CLI, `--endpoint-url` leaves alone the services that give credentials. */
const SERVICES = ['S3', 'SQS', 'CLOUDFORMATION', 'EVENTBRIDGE', 'SFN'];

interface AwsFlags {
  readonly profile?: string;
  readonly region?: string;
  readonly endpointUrl?: string;
  readonly signRequest?: boolean;
}

export function awsOptions(): Option[] {
  return [
    new Option('--profile <name>', 'a profile of the AWS config files'),
    new Option('--region <region>', 'the region to ask first').argParser(regionName),
    new Option('--endpoint-url <url>', 'send requests here, and not to AWS').argParser(endpointUrl),
    new Option('--no-sign-request', 'use no credentials, as a public bucket allows'),
  ].map((option) => option.helpGroup(HEADING));
}

export function takesAwsProfile(command: Command): boolean {
  return command.options.some(
    ({ long, helpGroupHeading }) => long === '--profile' && helpGroupHeading === HEADING,
  );
}

/** Every client reads the usual AWS variables, so the flags are put there before the first is made. */
export async function applyAwsFlags(command: Command, env: NodeJS.ProcessEnv): Promise<void> {
  const { profile, region, endpointUrl, signRequest } = command.opts<AwsFlags>();
  if (region !== undefined) env.AWS_REGION = region;
  if (signRequest === false) env.BALER_NO_SIGN_REQUEST = 'true';
  if (endpointUrl !== undefined) {
    for (const service of SERVICES) env[`AWS_ENDPOINT_URL_${service}`] = endpointUrl;
    env.AWS_IGNORE_CONFIGURED_ENDPOINT_URLS = 'false';
  }
  if (profile === undefined || !takesAwsProfile(command)) return;
  const { missingProfile, profilesNeedEnvironment } = await import('@baler/aws/profiles');
  // The SDK would go on to other credentials, such as the machine's role.
  const problem = await missingProfile(profile, '--profile');
  if (problem !== undefined) throw new PackagingError('InvalidRequest', problem);
  env.AWS_PROFILE = profile;
  // The profile wins over keys in the environment anyway, but the SDK would print a warning about them.
  if (!(await profilesNeedEnvironment())) delete env.AWS_ACCESS_KEY_ID;
}

function regionName(text: string): string {
  if (/^[a-z\d]+(-[a-z\d]+)*$/i.test(text)) return text;
  throw new InvalidArgumentError(`${quote(text)} is not a region. Write it as in eu-west-2.`);
}

function endpointUrl(text: string): string {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return text;
  throw new InvalidArgumentError('Write it as in http://127.0.0.1:9000.');
}
