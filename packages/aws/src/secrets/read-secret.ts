import { GetSecretValueCommand, SecretsManagerClient } from '@aws-sdk/client-secrets-manager';
import { clientConfig } from '../network/transport.ts';

export async function readSecret(arn: string): Promise<string> {
  const client = new SecretsManagerClient(clientConfig({ region: arn.split(':')[3] }));
  const { SecretString } = await client.send(new GetSecretValueCommand({ SecretId: arn }));
  if (SecretString) return SecretString;
  throw new Error(`The secret ${arn} holds no text. Store its value as plain text.`);
}
