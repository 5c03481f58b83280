import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import {
  CfnParameter,
  type DockerImageAssetLocation,
  type FileAssetLocation,
  FileAssetPackaging,
  type FileAssetSource,
  type ISynthesisSession,
  type Stack,
  StackSynthesizer,
} from 'aws-cdk-lib';
import { zipSync } from 'fflate';

export const ZIP_FOLDER = 'lambdas';
export const ZIP_NAME = /^[\w-]+-[0-9a-f]{64}\.zip$/;

const UNIX = 3;
const READABLE_FILE = 0o100644;
/** A zip holds local times, so a date given in local time has the same bytes in every time zone. */
const FIXED_ENTRY = { mtime: new Date(2000, 0, 1, 12), os: UNIX, attrs: READABLE_FILE * 2 ** 16 };

/**
 * Zips each Lambda's folder, and has the template look for it in a bucket that a parameter names.
 * The app must not stage assets, so that each arrives as the path of its own folder.
 */
export class ZipSynthesizer extends StackSynthesizer {
  /** By file name. The name holds the content's hash, since CloudFormation deploys code only when its key changes. */
  readonly zips = new Map<string, Uint8Array>();
  #bucket = '';
  #prefix = '';

  override bind(stack: Stack): void {
    super.bind(stack);
    this.#bucket = new CfnParameter(stack, 'AssetBucket', {
      description: "The bucket that holds the Lambdas' zips. It must be in the stack's region.",
      allowedPattern: '^[a-z0-9][a-z0-9.-]{1,61}[a-z0-9]$',
      constraintDescription: 'Give the name of a bucket, without s3://.',
    }).valueAsString;
    this.#prefix = new CfnParameter(stack, 'AssetPrefix', {
      description: `The folder of that bucket that holds ${ZIP_FOLDER}/.`,
      default: '',
      allowedPattern: '^([^/]+/)*$',
      constraintDescription: 'Give a folder that ends in a slash, such as baler/, or nothing.',
    }).valueAsString;
  }

  addFileAsset({ fileName, packaging }: FileAssetSource): FileAssetLocation {
    if (fileName === undefined || packaging !== FileAssetPackaging.ZIP_DIRECTORY) return refuseAsset();
    const zip = zipFolder(fileName);
    const name = `${basename(fileName)}-${createHash('sha256').update(zip).digest('hex')}.zip`;
    this.zips.set(name, zip);
    const objectKey = `${this.#prefix}${ZIP_FOLDER}/${name}`;
    const { region, urlSuffix } = this.boundStack;
    return {
      bucketName: this.#bucket,
      objectKey,
      httpUrl: `https://s3.${region}.${urlSuffix}/${this.#bucket}/${objectKey}`,
      s3ObjectUrl: `s3://${this.#bucket}/${objectKey}`,
    };
  }

  addDockerImageAsset(): DockerImageAssetLocation {
    return refuseAsset();
  }

  synthesize(session: ISynthesisSession): void {
    this.synthesizeTemplate(session);
    this.emitArtifact(session);
  }
}

function refuseAsset(): never {
  throw new Error("A template with no bootstrap can carry only Lambdas' folders. Make this asset one.");
}

function zipFolder(folder: string): Uint8Array {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => statSync(join(folder, path)).isFile())
    .map((path) => path.replaceAll(sep, '/'))
    .sort();
  return zipSync(
    Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name))])),
    FIXED_ENTRY,
  );
}
