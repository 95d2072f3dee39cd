import { deflateRawSync, gzipSync, inflateRawSync } from 'node:zlib';

// Stored files as docs/stored-formats.md lays them out, with none of the engine's code.

const u32 = (value) => Buffer.from(Uint32Array.of(value).buffer);
/** A gzip file has the CRC-32 of its content in the four bytes before its last four. */
const checksum = (bytes) => gzipSync(bytes, { level: 0 }).subarray(-8, -4);

export function envelope(tag, json, { version = 1, blobs = Buffer.alloc(0), claim, body } = {}) {
  const text = Buffer.from(typeof json === 'string' ? json : JSON.stringify(json));
  const values = Buffer.concat([u32(text.length), text, blobs]);
  body ??= deflateRawSync(values);
  const most = Buffer.concat([
    Buffer.from(`PRSC${tag}`),
    u32(version),
    u32(body.length + 24),
    u32(claim ?? values.length),
    body,
  ]);
  return new Uint8Array(Buffer.concat([most, checksum(most)]));
}

export function opened(bytes) {
  const values = inflateRawSync(bytes.subarray(20, -4));
  const end = 4 + values.readUInt32LE(0);
  return {
    json: JSON.parse(values.subarray(4, end)),
    blobs: values.subarray(end),
    isSound: checksum(bytes.subarray(0, -4)).equals(bytes.subarray(-4)),
  };
}
