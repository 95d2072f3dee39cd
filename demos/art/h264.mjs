// The least H.264 that is worth the name (ITU-T H.264, Constrained Baseline): a macroblock is either stored as it is or
// left as it was. That suits flat colours that mostly keep still, and needs no browser to make.

class Bits {
  bytes = [];
  #free = 0;

  put(count, value) {
    for (let bit = count - 1; bit >= 0; bit--) {
      if (this.#free === 0) this.#free = this.bytes.push(0) && 8;
      this.bytes[this.bytes.length - 1] |= ((value >> bit) & 1) << --this.#free;
    }
    return this;
  }

  /** Each as an unsigned Exp-Golomb code. */
  codes(...values) {
    for (const value of values) this.put(2 * Math.floor(Math.log2(value + 1)) + 1, value + 1);
    return this;
  }

  raw(bytes) {
    this.#free = 0;
    this.bytes.push(...bytes);
  }

  /** A NAL unit of this type, in which nothing looks like a start code. */
  unit(type) {
    const out = [0x60 | type];
    for (const byte of this.put(1, 1).bytes) {
      if (byte <= 3 && out.at(-1) === 0 && out.at(-2) === 0) out.push(3);
      out.push(byte);
    }
    return Buffer.from(out);
  }
}

const PROFILE = 66;
const CONSTRAINTS = 0xc0;
const LEVEL = 31;

function sequenceParameters(width, height) {
  const across = Math.ceil(width / 16);
  const down = Math.ceil(height / 16);
  const bits = new Bits().put(8, PROFILE).put(8, CONSTRAINTS).put(8, LEVEL);
  // Frame numbers of 8 bits, shown in the order decoded, with one reference.
  bits.codes(0, 4, 2, 1).put(1, 0);
  bits.codes(across - 1, down - 1).put(3, 0b111);
  bits.codes(0, (16 * across - width) / 2, 0, (16 * down - height) / 2);
  // Usability information: BT.709 in the limited range, and a promise that no frame is held back.
  bits.put(4, 0b1001).put(3, 5).put(2, 0b01).put(24, 0x010101).put(7, 0b0000011);
  return bits.codes(0, 0, 16, 16, 0, 1).unit(7);
}

const pictureParameters = () =>
  new Bits().codes(0, 0).put(2, 0).codes(0, 0, 0).put(3, 0).codes(0, 0, 0).put(3, 0b100).unit(8);

/** A macroblock's 256 samples of luma and 64 of each chroma. */
function samplesOf(colorAt, left, top) {
  const samples = new Float32Array(384).fill(128, 256);
  for (let i = 0; i < 256; i++) {
    const [r, g, b] = colorAt(left + (i & 15), top + (i >> 4));
    const luma = 0.2126 * r + 0.7152 * g + 0.0722 * b;
    const chroma = 256 + 8 * (i >> 5) + ((i & 15) >> 1);
    samples[i] = 16 + (219 * luma) / 255;
    samples[chroma] += (224 * (b - luma)) / 1.8556 / 255 / 4;
    samples[chroma + 64] += (224 * (r - luma)) / 1.5748 / 255 / 4;
  }
  return Buffer.from(samples.map(Math.round));
}

/**
 * `config` is for a decoder, and `encode(colorAt, isKey)` gives a frame's packet. `colorAt(x, y)` is RGB from 0 to 255. If
 * it has a `moves(x, y)`, that saves painting the macroblocks that have not changed.
 */
export function h264Encoder(width, height) {
  const sps = sequenceParameters(width, height);
  const pps = pictureParameters();
  const description = Uint8Array.of(
    1,
    PROFILE,
    CONSTRAINTS,
    LEVEL,
    0xff,
    0xe1,
    0,
    sps.length,
    ...sps,
    1,
    0,
    pps.length,
    ...pps,
  );
  const across = Math.ceil(width / 16);
  const shown = [];
  let number = 0;
  let keys = 0;

  function encode(colorAt, isKey) {
    number = isKey ? 0 : (number + 1) & 255;
    const bits = new Bits().codes(0, isKey ? 7 : 5, 0).put(8, number);
    if (isKey) bits.codes(keys++ & 1).put(2, 0);
    else bits.put(3, 0);
    bits.codes(0, 1); // no deblocking
    let skipped = 0;
    for (let block = 0; block < across * Math.ceil(height / 16); block++) {
      const corner = [16 * (block % across), 16 * Math.floor(block / across)];
      const samples =
        shown[block] && colorAt.moves?.(...corner) === false ? shown[block] : samplesOf(colorAt, ...corner);
      if (!isKey && samples.equals(shown[block])) skipped++;
      else {
        bits.codes(...(isKey ? [25] : [skipped, 30])).raw((shown[block] = samples));
        skipped = 0;
      }
    }
    const unit = (skipped > 0 ? bits.codes(skipped) : bits).unit(isKey ? 5 : 1);
    const packet = Buffer.concat([Buffer.alloc(4), unit]);
    packet.writeUInt32BE(unit.length);
    return packet;
  }
  return { config: { codec: 'avc1.42c01f', codedWidth: width, codedHeight: height, description }, encode };
}
