// A CRC is a polynomial over GF(2), here with its bits reflected: the highest bit is the constant term.
const POLYNOMIAL = 0x9a6c9329ac4bc9b5n;
const ONE = 1n << 63n;

/** The CRC64NVME of consecutive chunks from theirs. Every chunk but the last is `chunkBytes` long. */
export function combineCrc64(digests: readonly Buffer[], chunkBytes: number, lastChunkBytes: number): string {
  let total = 0n;
  let pastChunk: bigint | undefined;
  for (const [index, digest] of digests.entries()) {
    if (total !== 0n) {
      pastChunk ??= shiftFor(chunkBytes);
      total = multiply(total, index < digests.length - 1 ? pastChunk : shiftFor(lastChunkBytes));
    }
    total ^= digest.readBigUInt64BE();
  }
  return Buffer.from(total.toString(16).padStart(16, '0'), 'hex').toString('base64');
}

/** x to the power 8 * bytes. Appending that many bytes multiplies the checksum so far by it. */
function shiftFor(bytes: number): bigint {
  let result = ONE;
  for (let square = ONE >> 8n, rest = BigInt(bytes); rest > 0n; rest >>= 1n) {
    if (rest & 1n) result = multiply(result, square);
    square = multiply(square, square);
  }
  return result;
}

function multiply(a: bigint, b: bigint): bigint {
  let product = 0n;
  for (let bit = ONE, term = b; bit > 0n; bit >>= 1n) {
    if (a & bit) product ^= term;
    term = term & 1n ? (term >> 1n) ^ POLYNOMIAL : term >> 1n;
  }
  return product;
}
