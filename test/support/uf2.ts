const PAYLOAD_BYTES = 256;

/** Packs a flash image as UF2, by default for the RP2040. */
export function toUf2(image: Uint8Array, { address = 0x1000_0000, family = 0xe48bff56 } = {}): Buffer {
  const count = Math.ceil(image.length / PAYLOAD_BYTES);
  const blocks = Array.from({ length: count }, (_, index) => {
    const offset = index * PAYLOAD_BYTES;
    const header = [0x0a324655, 0x9e5d5157, 0x2000, address + offset, PAYLOAD_BYTES, index, count, family];
    const block = Buffer.alloc(512);
    header.forEach((word, position) => block.writeUInt32LE(word, position * 4));
    block.set(image.subarray(offset, offset + PAYLOAD_BYTES), 32);
    block.writeUInt32LE(0x0ab16f30, 508);
    return block;
  });
  return Buffer.concat(blocks);
}
