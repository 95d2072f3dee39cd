import * as THREE from 'three';
import { GLTFLoader } from 'three/examples/jsm/loaders/GLTFLoader.js';
import { OBJLoader } from 'three/examples/jsm/loaders/OBJLoader.js';

export default function start(canvas) {
  const renderer = new THREE.WebGLRenderer({ canvas, antialias: false });
  const scene = new THREE.Scene();
  const camera = new THREE.PerspectiveCamera(60, canvas.width / canvas.height, 0.1, 1000);
  const light = new THREE.DirectionalLight('white', 2);
  camera.position.set(0, 0, 2.2);
  light.position.set(1, 1, 1);
  scene.add(light);
  return {
    load: async (file) =>
      file.endsWith('.obj') ? new OBJLoader().loadAsync(file) : (await new GLTFLoader().loadAsync(file)).scene,
    show(model) {
      renderer.render(scene.add(model), camera);
      return renderer.info.render.triangles;
    },
  };
}
