import { Refusal } from '../http/refusal.ts';

/** A chunk's size with its signature, or a trailer, takes a tenth of this. */
const MAX_LINE_BYTES = 1024;

/**
 * Takes off the framing in which SDKs stream an upload: chunks, each after a line with its size in hex, then an
 * empty one, then trailers such as the checksum. The trailers are added to `headers`.
 */
export async function* decodeAwsChunked(
  framed: AsyncIterable<Uint8Array>,
  headers: Map<string, string>,
): AsyncGenerator<Uint8Array> {
  let line = '';
  let chunkBytesLeft = 0;
  let decodedBytes = 0;
  let isPastChunks = false;
  for await (let rest of framed) {
    while (rest.length > 0) {
      const lineEnd = chunkBytesLeft > 0 ? 0 : rest.indexOf(0x0a) + 1;
      const piece = rest.subarray(0, chunkBytesLeft || lineEnd || rest.length);
      rest = rest.subarray(piece.length);
      if (chunkBytesLeft > 0) {
        chunkBytesLeft -= piece.length;
        decodedBytes += piece.length;
        yield piece;
        continue;
      }
      line += Buffer.from(piece).toString('latin1');
      if (line.length > MAX_LINE_BYTES) throw brokenFraming();
      if (lineEnd === 0) continue;
      const [, name, value = ''] = /^(x-amz-[\w-]+):\s*(\S*)/i.exec(line) ?? [];
      if (isPastChunks && name) headers.set(name.toLowerCase(), value);
      else if (line.trim() !== '') {
        if (isPastChunks || !/^[\da-f]+[;\r]/i.test(line)) throw brokenFraming();
        chunkBytesLeft = Number.parseInt(line, 16);
        isPastChunks = chunkBytesLeft === 0;
      }
      line = '';
    }
  }
  const statedBytes = Number(headers.get('x-amz-decoded-content-length') ?? decodedBytes);
  if (!isPastChunks || decodedBytes !== statedBytes) throw brokenFraming();
}

function brokenFraming(): Refusal {
  return new Refusal(400, 'IncompleteBody', 'The aws-chunked body is cut short or malformed.');
}
