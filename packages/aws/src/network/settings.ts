import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { rootCertificates } from 'node:tls';
import { messageOf, quote } from '@baler/store';

type Environment = Readonly<Record<string, string | undefined>>;

/** A proxy or certificate variable cannot be used. No retry will help. */
export class NetworkSettingError extends Error {
  override readonly name = 'NetworkSettingError';
}

/** `baler local` listens here, where a proxy on another machine could not reach it. */
const THIS_MACHINE = ['localhost', '127.0.0.1', '[::1]'];
const STRAY_PERCENT = /%(?![\da-f]{2})/i;

/** The proxy that the environment names for a server, by the rules of curl and the AWS CLI. */
export function proxyFor(server: URL, env: Environment): URL | undefined {
  const isTls = server.protocol === 'https:';
  const variable = (isTls ? ['https_proxy', 'HTTPS_PROXY'] : ['http_proxy', 'HTTP_PROXY']).find(
    (name) => env[name],
  );
  if (variable === undefined || THIS_MACHINE.includes(server.hostname)) return undefined;

  const names = [`.${server.hostname}`, `.${server.hostname}:${server.port || (isTls ? 443 : 80)}`];
  const exempts = (entry: string): boolean =>
    entry === '*' || names.some((name) => name.endsWith(entry.replace(/^(\*?\.)?/, '.')));
  if (
    (env.no_proxy || env.NO_PROXY)
      ?.toLowerCase()
      .match(/[^\s,]+/g)
      ?.some(exempts)
  )
    return undefined;

  const address = env[variable]?.includes('://') ? env[variable] : `http://${env[variable]}`;
  if (/^https?:/i.test(address) && URL.canParse(address) && !STRAY_PERCENT.test(address))
    return new URL(address);
  // The value is not shown, since it may hold a password.
  throw new NetworkSettingError(
    `${variable} is not an http:// or https:// URL. Write it as in ${variable}=http://proxy.example.org:3128, ` +
      'with any special character in a password percent-encoded.',
  );
}

/** Node's authorities and those in AWS_CA_BUNDLE. Undefined, for Node's alone, when that is not set. */
export function trustedAuthorities(env: Environment): string[] | undefined {
  if (!env.AWS_CA_BUNDLE) return undefined;
  // Node forgets NODE_EXTRA_CA_CERTS once it is given a list.
  const added = ['AWS_CA_BUNDLE', 'NODE_EXTRA_CA_CERTS'].flatMap((variable) =>
    env[variable] ? readBundle(variable, env[variable]) : [],
  );
  return [...rootCertificates, ...added];
}

function readBundle(variable: string, path: string): string {
  try {
    const bundle = readFileSync(path, 'utf8');
    // TLS would silently ignore a file with no certificate in it.
    new X509Certificate(bundle);
    return bundle;
  } catch (cause) {
    throw new NetworkSettingError(
      `Cannot read a certificate from ${quote(path)} (${messageOf(cause)}). ` +
        `Set ${variable} to a file of PEM certificates, or unset it.`,
      { cause },
    );
  }
}
