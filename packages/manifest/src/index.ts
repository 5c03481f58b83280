export { combineCrc64 } from './combine-crc64.ts';
export { decodeText, markedEncoding, strictDecoder, withWideCharacters, ZERO_BYTES } from './decode-text.ts';
export { FormatError, quoted } from './format-error.ts';
export {
  fromPlainJson,
  isJsonArray,
  isJsonObject,
  type JsonObject,
  type JsonValue,
  MAX_JSON_DEPTH,
  toPlainJson,
} from './json-value.ts';
export { compareCodePoints, compareLogicalKeys, logicalKeyProblem } from './logical-key.ts';
export {
  buildHeader,
  type DirectoryLine,
  directoryLine,
  EMPTY_META,
  entryLine,
  headerLine,
  MANIFEST_VERSION,
  MAX_LINE_BYTES,
  type ManifestEntry,
} from './manifest-lines.ts';
export {
  type ChunkedHashType,
  chunkCount,
  chunkRange,
  chunkSizeBytes,
  combineChunks,
  createChunkHasher,
  createObjectHasher,
  digestOf,
  digestOfChunk,
  type HashType,
  type ObjectHash,
} from './object-hash.ts';
export { asNamePart, inferPackageName, packageNameProblem } from './package-name.ts';
export {
  formatPackageUri,
  isPointerName,
  type PackageRef,
  parsePackageUri,
  tagNameProblem,
} from './package-uri.ts';
export { parseJson, parseStoredJson } from './parse-json.ts';
export { type ManifestRecord, parseRow } from './parse-record.ts';
export { encodeKey } from './percent-encoding.ts';
export { formatPhysicalKey, type PhysicalKey, parsePhysicalKey } from './physical-key.ts';
export { readManifest } from './read-manifest.ts';
export * from './registry-layout.ts';
export { canonicalJson, manifestJson, strictJson } from './render-json.ts';
export { TopHasher } from './top-hash.ts';
export { writeManifest } from './write-manifest.ts';
