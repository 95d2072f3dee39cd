import { inPage } from '../../support/browser.js';

test.each(['perspective', 'orthographic'])(
  'a moving %s camera sees the shadow of every caster, wherever the caster and the sun are',
  async (projection) => {
    const { wrong, shadowed } = await inPage(async (projection) => {
      const RADIUS = 1.5;
      const random = new P.Random(projection);
      const centers = Array.from({ length: 150 }, () => [
        random.range(-30, 30),
        random.range(2, 25),
        random.range(-30, 30),
      ]);
      const { engine, scene, canvas } = await stage(
        (scene) => {
          scene.camera = new P.Camera(scene, { projection, height: 20, layers: [0] });
          scene.sun = new P.DirectionalLight(scene, { intensity: 6, shadows: { distance: 40, layers: [1] } });
          show(scene, P.plane({ width: 400, depth: 400 }), {});
          const geometry = P.sphere({ radius: RADIUS, segments: 12 });
          for (const position of centers) show(scene, geometry, {}, { position, layer: 1 });
        },
        { size: [48, 48] },
      );
      /** The distance from the nearest caster's center to the ray from a point to the sun, in radii. */
      const clearanceOf = (point, toSun) => {
        const distances = centers.map((center) => {
          const offset = center.map((value, k) => value - point[k]);
          const along = Math.max(0, offset[0] * toSun[0] + offset[1] * toSun[1] + offset[2] * toSun[2]);
          return Math.hypot(...offset.map((value, k) => value - along * toSun[k]));
        });
        return Math.min(...distances) / RADIUS;
      };

      const result = { wrong: 0, shadowed: 0 };
      for (let round = 0; round < 8; round++) {
        const up = [random.range(-1.5, 1.5), 1, random.range(-1.5, 1.5)];
        const toSun = up.map((value) => value / Math.hypot(...up));
        scene.sun.setDirection(toSun.map((value) => -value)).teleport();
        const position = [random.range(-9, 9), random.range(2, 25), random.range(-9, 9)];
        const angles = [random.range(-1.3, -0.3), random.range(0, 6.3)];
        for (let frame = 0; frame < 6; frame++) {
          position[0] += 0.7;
          angles[1] += 0.05;
          const forward = [Math.sin(angles[1]), Math.tan(angles[0]), Math.cos(angles[1])];
          scene.camera.setPosition(position).lookAt(position.map((value, k) => value + forward[k]));
          scene.camera.teleport();
          engine.step();
          const pixels = picture(canvas);
          for (let pixel = 0; pixel < 48 * 48; pixel += 5) {
            const { origin, direction } = scene.camera.screenToRay((pixel % 48) + 0.5, Math.floor(pixel / 48) + 0.5);
            const distance = -origin[1] / direction[1];
            if (!(distance > 1 && distance < 35)) continue;
            const point = [0, 1, 2].map((k) => origin[k] + distance * direction[k]);
            const clearance = clearanceOf(point, toSun);
            const isDark = pixels[4 * pixel] < 60;
            if (clearance < 0.7) result.shadowed++;
            if (clearance < 0.7 ? !isDark : clearance > 1.3 && isDark) result.wrong++;
          }
        }
      }
      return result;
    }, projection);
    expect(shadowed).toBeGreaterThan(500);
    expect(wrong).toBe(0);
  },
);
