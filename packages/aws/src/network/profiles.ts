import { AbridgedList, quote } from '@baler/store';
import { parseKnownFiles } from '@smithy/core/config';

/** The SDK files other sections beside the profiles, as in "sso-session.lab". */
const OTHER_SECTION = /^(sso-session|services)\./;

/** Says so, with the remedy, if the AWS config and credentials files have no such profile. */
export async function missingProfile(name: string, givenAs: string): Promise<string | undefined> {
  const names = Object.keys(await parseKnownFiles({})).filter((section) => !OTHER_SECTION.test(section));
  if (names.includes(name)) return undefined;
  const choice = names.length === 0 ? 'There are none.' : `Choose from ${AbridgedList.of(names.map(quote))}.`;
  return `The AWS profile ${quote(name)}, given as ${givenAs}, does not exist. ${choice} "aws configure --profile NAME" makes one.`;
}

/** Whether some profile assumes its role with the keys in the environment. */
export async function profilesNeedEnvironment(): Promise<boolean> {
  return Object.values(await parseKnownFiles({})).some(
    (profile) => profile.credential_source === 'Environment',
  );
}
