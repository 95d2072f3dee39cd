/**
 * Follows what a headless device is given, and returns a function that lists the interface's quads as the GPU would
 * have drawn them since its last call. It leaves out those that are wholly clipped, and where a glyph is in the atlas.
 */
export function watchQuads(device) {
  const memory = new WeakMap();
  const quads = [];
  const writeRows = device.writeRows.bind(device);
  const draw = device.draw.bind(device);

  device.writeRows = (texture, firstRow, rows, data) => {
    writeRows(texture, firstRow, rows, data);
    if (texture.format.endsWith('rgba8')) return;
    const rowLength = texture.width * (texture.format === 'r32ui' ? 1 : 4);
    if (!memory.has(texture)) memory.set(texture, new data.constructor(rowLength * texture.height));
    memory.get(texture).set(data.subarray(firstRow * rowLength, (firstRow + rows) * rowLength), firstRow * rowLength);
  };

  device.draw = (call) => {
    draw(call);
    if (call.program.name !== 'quads') return;
    const textureOf = (name) => call.textures[call.program.textures.indexOf(name)];
    const table = memory.get(textureOf('uQuads'));
    const order = memory.get(textureOf('uOrder'));
    for (const entry of order.subarray(call.first / 6, (call.first + call.count) / 6)) {
      const at = 20 * (entry >> 2);
      const [x, y, width, height, , , , , left, top, right, bottom, ...look] = table.subarray(at, at + 20);
      if (Math.min(x + width, right) <= Math.max(x, left) || Math.min(y + height, bottom) <= Math.max(y, top)) continue;
      const imageWidth = look.at(-1) === 0 ? textureOf(`uImage${entry & 3}`).width : 0;
      quads.push([x, y, width, height, left, top, right, bottom, ...look, imageWidth].join());
    }
  };

  return () => quads.splice(0);
}
