import { folderAt, prefixUri } from '@baler/service';
import { Token } from 'aws-cdk-lib';
import * as z from 'zod';

function starting(start: RegExp, wanted: string): z.ZodString {
  return z.string().refine((value) => Token.isUnresolved(value) || start.test(value), `must be ${wanted}`);
}

const openIdConnect = z.strictObject({
  issuer: starting(/^https:\/\/[^/]/, "the issuer's https:// URL"),
  clientId: z.string().min(1),
  clientSecretArn: starting(
    /^arn:[a-z-]+:secretsmanager:.+-\w{6}$/,
    "a secret's whole ARN, and never the secret itself",
  ).optional(),
  viewerGroup: z.string().min(1),
  groupsClaim: z.string().min(1).default('groups'),
});

export const hostedConsole = z.strictObject({
  // A union would hide which of an issuer's fields is wrong.
  signIn: z
    .preprocess((given) => (given === 'cognito' ? null : given), openIdConnect.nullable())
    .transform((issuer) => issuer ?? ('cognito' as const)),
  adminGroup: z.string().min(1).default('baler-admins'),
  servedPrefixes: z.array(prefixUri).default([]),
});

export type ConsoleSettings = z.infer<typeof hostedConsole>;

export function servingProblems(settings: {
  buckets: readonly { name: string }[];
  hostedConsole?: ConsoleSettings | undefined;
}): string[] {
  return (settings.hostedConsole?.servedPrefixes ?? [])
    .filter((prefix) => !settings.buckets.some(({ name }) => name === folderAt(prefix).bucket))
    .map((prefix) => `The console cannot serve ${JSON.stringify(prefix)} until its bucket is in "buckets".`);
}
