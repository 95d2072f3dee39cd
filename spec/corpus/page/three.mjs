import * as THREE from 'three';
import { MeshoptDecoder } from 'three/examples/jsm/libs/meshopt_decoder.module.js';
import { DRACOLoader } from 'three/examples/jsm/loaders/DRACOLoader.js';
import { GLTFLoader } from 'three/examples/jsm/loaders/GLTFLoader.js';
import { KTX2Loader } from 'three/examples/jsm/loaders/KTX2Loader.js';

const DECODERS = '/node_modules/three/examples/jsm/libs';

export async function open(canvas, url) {
  const renderer = new THREE.WebGLRenderer({ canvas, antialias: false });
  const draco = new DRACOLoader().setDecoderPath(`${DECODERS}/draco/`);
  const ktx2 = new KTX2Loader().setTranscoderPath(`${DECODERS}/basis/`).detectSupport(renderer);
  const loader = new GLTFLoader().setDRACOLoader(draco).setKTX2Loader(ktx2).setMeshoptDecoder(MeshoptDecoder);
  const { scene: model, parser } = await loader.loadAsync(url);
  // A light on no layer is off, whereas an invisible one would hide its children.
  model.traverse((node) => node.isLight && node.layers.disableAll());
  const sun = new THREE.DirectionalLight();
  const scene = new THREE.Scene().add(model, sun);
  const { extensionsRequired = [], materials = [] } = parser.json;
  const needed = new Set([
    ...extensionsRequired,
    ...materials.flatMap(({ extensions = {} }) => Object.keys(extensions)),
  ]);
  let frames = 0;
  return {
    /** The extensions that the file requires or its materials have, and that the loader has no code for. */
    unread: [...needed].filter((name) => !parser.extensions[name]),
    draw({ eye, target, lens: { fov, near, far }, light, background = 'black' }) {
      const camera = new THREE.PerspectiveCamera(fov, canvas.width / canvas.height, near, far);
      camera.position.set(...eye);
      camera.lookAt(...target);
      sun.position.set(...light.direction).negate();
      sun.intensity = light.intensity;
      renderer.setClearColor(background);
      // In its first frame, a transmissive material is a flat grey.
      if (frames++ === 0) renderer.render(scene, camera);
      renderer.render(scene, camera);
    },
    close: () => [draco, ktx2, renderer].forEach((part) => part.dispose()),
  };
}
