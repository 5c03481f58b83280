import { addFile, type Crate, redactSecrets } from '@baler/ro-crate';
import { excerpt } from '@baler/store';
import { contradicts } from './detect-license.ts';
import { type PublishWarning, refused } from './hub.ts';

const WEB_URL = /^https?:\/\/\S+$/i;
const ON_GITHUB = /^https?:\/\/(?:www\.)?github\.com\/([^/?#]+\/[^/?#]+?)(?:\.git)?(?:[/?#].*)?$/i;
const MAX_IDENTITY_CHARS = 255;

/** What the hub knows a workflow and one of its versions by. */
export interface Identity {
  readonly sourceUrl: string;
  readonly version: string;
}

/**
 * Writes the identity where SEEK looks for it. It depends on the revision alone, so every attempt at one
 * revision names the same version. The repository comes before the workflow's `url`, which may name a commit.
 */
export function identify(crate: Crate, fallbackVersion: string): Identity {
  const { root } = crate;
  const [workflow] = crate.follow(root, 'mainEntity');
  const stated =
    ownSource(crate) ??
    ['codeRepository', 'url']
      .flatMap((property) => workflow?.references(property) ?? [])
      .find((candidate) => WEB_URL.test(candidate));
  if (stated === undefined) {
    throw refused(
      'The hub knows a workflow by its source URL, and the crate has none. ' +
        'Add one with: baler crate set PACKAGE ./ isBasedOn=https://…',
    );
  }
  // SEEK searches by the URL as it is sent, but stores one on GitHub in this form.
  const sourceUrl = stated.replace(ON_GITHUB, 'https://github.com/$1');
  if (/^[^/]*\/\/[^/]*@/.test(sourceUrl))
    throw refused(`The source URL ${excerpt(redactSecrets(sourceUrl))} holds credentials. Remove them.`);
  const version = root.text('version')?.trim() || fallbackVersion;
  if (Math.max(sourceUrl.length, version.length) > MAX_IDENTITY_CHARS)
    throw refused(
      `The crate's source URL or version has more than ${MAX_IDENTITY_CHARS} characters. Shorten it.`,
    );
  // SEEK prefers a root id that is a web address, and fails on an "isBasedOn" that is not one string.
  if (stated === root.id && stated !== sourceUrl) crate.rename(root.id, './');
  crate.update(crate.root.id, { isBasedOn: sourceUrl, version });
  return { sourceUrl, version };
}

/** A source URL that the crate gives for itself, and not for the workflow that it ran. */
function ownSource({ root }: Crate): string | undefined {
  const candidates = [root.id, ...root.references('isBasedOn'), ...root.references('url')];
  return candidates.find((candidate) => WEB_URL.test(candidate));
}

/** For a run's crate. The hub searches every team's workflows, so a pipeline's repository aims at its authors' entry. */
export function upstreamWarnings(crate: Crate): PublishWarning[] {
  if (ownSource(crate) !== undefined) return [];
  const message =
    "The source URL is that of the pipeline that was run, so the hub takes this for a version of its authors' workflow. " +
    'Unless the pipeline is yours, give a URL of your own with: baler crate set PACKAGE ./ isBasedOn=https://…';
  return [{ code: 'UpstreamSource', message }];
}

/** The crate's own licence stands. `detected` fills a gap, or gives a warning if it disagrees. */
export function settleLicense(
  crate: Crate,
  detected: string | undefined,
): { license: string; warnings: PublishWarning[] } {
  const stated = crate.root.references('license').find((license) => license.trim() !== '');
  const license = stated ?? detected;
  if (license === undefined) {
    throw refused(
      'The crate states no licence, and none was recognised in a LICENSE file. ' +
        'Add its SPDX id with: baler crate set PACKAGE ./ license=ID',
    );
  }
  if (stated === undefined) crate.update(crate.root.id, { license });
  if (detected === undefined || !contradicts(license, detected)) return { license, warnings: [] };
  const message = `The crate's licence is ${excerpt(license)}, but the licence file reads as ${detected}. Correct one of them.`;
  return { license, warnings: [{ code: 'LicenseMismatch', message }] };
}

export function markReadme(crate: Crate): void {
  crate.append(addFile(crate, 'README.md').id, { about: { '@id': crate.root.id } });
}

/** SEEK decodes this id as form data, in which "+" is a space. */
export function escapeMainId(crate: Crate): void {
  const [workflow] = crate.follow(crate.root, 'mainEntity');
  if (workflow) crate.rename(workflow.id, workflow.id.replaceAll('+', '%2B'));
}
