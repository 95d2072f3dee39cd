// Flow
export { Component } from './engine/component.js';
export { Engine } from './engine/engine.js';
export type { EngineOptions, EngineStats } from './engine/engine.js';
export { Entity } from './engine/entity.js';
export { EventBus } from './engine/event-bus.js';
export type { Listener } from './engine/event-bus.js';
export type { ExitCode } from './engine/exits.js';
export { toMermaid } from './engine/flow-diagram.js';
export type { Flow, FlowOptions, Route } from './engine/flow-types.js';
export { defineFlow } from './engine/flow.js';
export { Overlay } from './engine/overlay.js';
export { assetsOf, isAlive } from './engine/owner.js';
export type { Owner } from './engine/owner.js';
export type { Curtain, LoadFailure, Transition, TransitionRecord } from './engine/plan.js';
export { Scene } from './engine/scene.js';
export type { SceneClass, SceneContext } from './engine/scene.js';
export { StateMachine } from './engine/state-machine.js';
export type { State } from './engine/state-machine.js';
export type { Phase, System } from './engine/system.js';
export { after, every } from './engine/timers.js';
export type { Timer } from './engine/timers.js';

// Drawing
export { Camera } from './components/camera.js';
export type { CameraOptions, LensOptions } from './components/camera.js';
export { DirectionalLight } from './components/directional-light.js';
export type { DirectionalLightOptions } from './components/directional-light.js';
export type { PoseSource } from './components/followers.js';
export { Mesh } from './components/mesh.js';
export { SceneNode } from './components/scene-node.js';
export type { SceneNodeOptions } from './components/scene-node.js';
export { Geometry } from './models/geometry.js';
export type { GeometryOptions } from './models/geometry.js';
export { Material } from './models/material.js';
export type { MaterialOptions, TextureMap } from './models/material.js';
export { Model } from './models/model.js';
export type { BatchRenderer, ModelNode, ModelNodeOptions, ModelPart } from './models/model.js';
export { ModelsManager } from './models/models-manager.js';
export { box, plane, sphere } from './models/shapes.js';
export type { BoxOptions, PlaneOptions, SphereOptions } from './models/shapes.js';
export { Texture } from './models/texture.js';
export type { TextureOptions } from './models/texture.js';
export { litRenderer, unlitRenderer } from './render/batch-renderers.js';

// Assets
export type { AssetJob, Loader } from './assets/asset-cache.js';
export type { Assets } from './assets/assets.js';
export type { LoadProgress } from './assets/load-progress.js';
export { mountFiles } from './assets/mount-files.js';
export { loadModel } from './loaders/load-model.js';
export { loadTexture } from './loaders/load-texture.js';

// Physics and sound
export { loadSound } from './audio/load-sound.js';
export { Sound } from './audio/sound.js';
export type { SoundOptions } from './audio/sound.js';
export { Body } from './physics/body.js';
export type { BodyOptions, BodyType } from './physics/body.js';
export { PhysicsWorld } from './physics/physics-world.js';
export type { Contact } from './physics/rigid.js';
export type { Shape } from './physics/shapes.js';

// Input and interface
export type { Gesture, PointerPress } from './input/input-state.js';
export type { Input, Pointer } from './input/input.js';
export { Backdrop } from './ui/backdrop.js';
export type { BackdropOptions } from './ui/backdrop.js';
export { Button } from './ui/button.js';
export type { ButtonOptions } from './ui/button.js';
export { fade } from './ui/fade.js';
export type { FadeOptions } from './ui/fade.js';
export { Label } from './ui/label.js';
export type { LabelOptions } from './ui/label.js';
export type { Anchor } from './ui/layout.js';
export { LoadingScreen } from './ui/loading-screen.js';
export { ProgressBar } from './ui/progress-bar.js';
export type { ProgressBarOptions } from './ui/progress-bar.js';

// Ports
export type { AudioFormat } from './formats/audio-header.js';
export type * from './gpu/device.js';
export type { Ports } from './gpu/ports.js';
export { WebGLDevice } from './gpu/webgl-device.js';
export type { WebGLDeviceOptions } from './gpu/webgl-device.js';
export type { AudioClip, AudioOutput, Voice, VoiceOptions } from './platform/audio-output.js';
export type { Bitmap } from './platform/bitmap.js';
export { BrowserAudio } from './platform/browser-audio.js';
export { BrowserPlatform } from './platform/browser-platform.js';
export type { Platform, RawInput, ReadOptions, Surface, TextStyle } from './platform/platform.js';

// Errors and mathematics
export { ProsceniumError } from './base/errors.js';
export type { ErrorCode } from './base/errors.js';
export { Random } from './base/random.js';
export type { Color } from './math/color.js';
export { cos, pow, sin } from './math/portable.js';
export type { Bounds, Quat, QuatLike, Vec3, Vec3Like } from './math/vectors.js';
