/** The floor for any engine: one loop that turns each thing into a 3×4 matrix, and one upload. It draws nothing. */
function loop(canvas, { things, heightAt, angleAt }) {
  const gl = canvas.getContext('webgl2', { antialias: false });
  const m = new Float32Array(things.length * 12);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ARRAY_BUFFER, m, gl.DYNAMIC_DRAW);
  return (time) => {
    for (let i = 0, at = 0; i < things.length; i++, at += 12) {
      const thing = things[i];
      const angle = angleAt(thing, time);
      const s = Math.sin(angle);
      const c = Math.cos(angle);
      const x = thing.axis[0];
      const y = thing.axis[1];
      const z = thing.axis[2];
      m[at] = c + x * x * (1 - c);
      m[at + 1] = x * y * (1 - c) - z * s;
      m[at + 2] = x * z * (1 - c) + y * s;
      m[at + 3] = thing.x;
      m[at + 4] = x * y * (1 - c) + z * s;
      m[at + 5] = c + y * y * (1 - c);
      m[at + 6] = y * z * (1 - c) - x * s;
      m[at + 7] = heightAt(thing, time);
      m[at + 8] = x * z * (1 - c) - y * s;
      m[at + 9] = y * z * (1 - c) + x * s;
      m[at + 10] = c + z * z * (1 - c);
      m[at + 11] = thing.z;
    }
    gl.bufferSubData(gl.ARRAY_BUFFER, 0, m);
  };
}

export default { loop };
