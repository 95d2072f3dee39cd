// Flow
export { Component } from './engine/component.js';
export { Engine } from './engine/engine.js';
export type { EngineOptions, EngineStats } from './engine/engine.js';
export { Entity } from './engine/entity.js';
export { EventBus } from './engine/event-bus.js';
export type { Listener, ListenOptions } from './engine/event-bus.js';
export type { ExitCode } from './engine/exits.js';
export { toMermaid } from './engine/flow-diagram.js';
export type { Flow, FlowOptions, Playable, Route } from './engine/flow-types.js';
export { defineFlow } from './engine/flow.js';
export { Overlay } from './engine/overlay.js';
export { assetsOf, isAlive } from './engine/owner.js';
export type { Owner } from './engine/owner.js';
export type { Curtain, LoadFailure, Transition, TransitionRecord } from './engine/plan.js';
export { Scene } from './engine/scene.js';
export type { SceneClass, SceneContext } from './engine/scene.js';
export { StateMachine } from './engine/state-machine.js';
export type { State } from './engine/state-machine.js';
export type { Phase, System, SystemClass } from './engine/system.js';
export { after, every } from './engine/timers.js';
export type { Timer, TimerOptions, TimerState } from './engine/timers.js';

// Drawing
export { Camera } from './components/camera.js';
export type { CameraOptions, LensOptions } from './components/camera.js';
export { DirectionalLight } from './components/directional-light.js';
export type { DirectionalLightOptions, SunShadowOptions } from './components/directional-light.js';
export type { PoseSource } from './components/followers.js';
export { Mesh } from './components/mesh.js';
export type { MeshOptions } from './components/mesh.js';
export type { Axis, Space } from './components/posed.js';
export { RenderTarget } from './components/render-target.js';
export type { RenderTargetOptions } from './components/render-target.js';
export { SceneNode } from './components/scene-node.js';
export type { Inherit, SceneNodeJSON, SceneNodeOptions } from './components/scene-node.js';
export type { Visual, VisualOptions } from './components/visual.js';
export type { Attributes, AttributeType, BatchRenderer, InstanceLayout } from './models/batch-renderer.js';
export { Geometry } from './models/geometry.js';
export type { GeometryOptions } from './models/geometry.js';
export { Material } from './models/material.js';
export type { MaterialExtension, MaterialOptions, TextureMap } from './models/material.js';
export { Model } from './models/model.js';
export type { ModelNode, ModelNodeOptions, ModelPart } from './models/model.js';
export { ModelsManager } from './models/models-manager.js';
export { capsule, circle, cone, cylinder, sphere, torus } from './models/round-shapes.js';
export type {
  CapsuleOptions,
  CircleOptions,
  ConeOptions,
  CylinderOptions,
  SphereOptions,
  TorusOptions,
} from './models/round-shapes.js';
export { box, plane, quad } from './models/shapes.js';
export type { BoxOptions, PlaneOptions, QuadOptions } from './models/shapes.js';
export { Texture } from './models/texture.js';
export type { AlphaMode, Filter, MapName, Topology, Wrap } from './formats/model-data.js';
export type { TextureOptions } from './models/texture.js';

// The scene graph, beyond a node's own members
export { nodesFromJSON } from './components/node-json.js';
export { pick, raycastMeshes } from './components/picking.js';
export type { MeshHit, PickOptions } from './components/picking.js';
export { onPoseChange } from './components/pose-listener.js';
export type { PoseListener } from './components/pose-listener.js';
export { rootNodes } from './components/root-nodes.js';

// Batch renderers
export { lineRenderer, Lines } from './components/lines.js';
export type { Line, LinesOptions } from './components/lines.js';
export { pointRenderer, Points } from './components/points.js';
export type { Point, PointsOptions } from './components/points.js';
export { spriteRenderer, SpriteSheet } from './components/sprite-sheet.js';
export type { SpriteFrame, SpriteSheetOptions } from './components/sprite-sheet.js';
export { Sprite } from './components/sprite.js';
export type { SpritePlayOptions, SpriteOptions } from './components/sprite.js';
export { litRenderer, unlitRenderer } from './render/batch-renderers.js';
export { defineRenderer } from './render/define-renderer.js';
export type { RendererOptions } from './render/define-renderer.js';

// Materials
export { clearcoat } from './materials/clearcoat.js';
export { defineMaterialExtension } from './materials/define-extension.js';
export type {
  ExtensionDefinition,
  ExtensionMaker,
  ExtensionParams,
  ExtensionValues,
} from './materials/define-extension.js';
export { parallax } from './materials/parallax.js';
export { sheen } from './materials/sheen.js';
export { SpecularMaterial } from './materials/specular-material.js';
export type { SpecularMaterialOptions } from './materials/specular-material.js';
export { specular } from './materials/specular.js';
export { subsurface } from './materials/subsurface.js';
export { transmission } from './materials/transmission.js';

// Lights and surroundings
export type { Light, LightOptions } from './components/light.js';
export type { Environment, EnvironmentOptions } from './lighting/environment.js';
export { Fog } from './lighting/fog.js';
export type { FogOptions } from './lighting/fog.js';
export { PointLight, SpotLight } from './lighting/lamps.js';
export type { Lamp, PointLightOptions, SpotLightOptions } from './lighting/lamps.js';
export { LightGrid } from './lighting/light-grid.js';
export { SimpleLighting } from './lighting/simple-lighting.js';
export { Sky } from './lighting/sky.js';
export type { SkyOptions } from './lighting/sky.js';
export { Skybox } from './lighting/skybox.js';
export type { SkyboxOptions } from './lighting/skybox.js';

// Pipelines and passes
export { AutoQuality } from './passes/auto-quality.js';
export type { AutoQualityOptions } from './passes/auto-quality.js';
export { DeferredPipeline } from './passes/deferred-pipeline.js';
export { ShaderEffect } from './passes/effect.js';
export type { Effect, EffectOptions, ShaderEffectOptions } from './passes/effect.js';
export type { MeshKind } from './passes/mesh-kinds.js';
export { defineMeshShading, depthShading } from './passes/mesh-shading.js';
export type { MeshShading, MeshShadingOptions } from './passes/mesh-shading.js';
export { ForwardPipeline, RenderPipeline } from './passes/pipeline.js';
export { Quality } from './passes/quality.js';
export type { QualityPreset } from './passes/quality.js';
export type { RenderFrame } from './passes/render-frame.js';
export { defineScreenShader } from './passes/screen-shader.js';
export type { ScreenInputs, ScreenShader, ScreenShaderOptions } from './passes/screen-shader.js';
export type { TargetFormat, TargetOptions } from './passes/target-pool.js';
export type { QualitySettings } from './render/quality.js';

// Effects
export { Fxaa, Msaa } from './effects/antialiasing.js';
export { Bloom } from './effects/bloom.js';
export type { BloomOptions } from './effects/bloom.js';
export { ColorGrading } from './effects/color-grading.js';
export type { ColorGradingOptions } from './effects/color-grading.js';
export { DepthOfField } from './effects/depth-of-field.js';
export type { DepthOfFieldOptions } from './effects/depth-of-field.js';
export { MotionBlur } from './effects/motion-blur.js';
export type { MotionBlurOptions } from './effects/motion-blur.js';
export { Ssao } from './effects/ssao.js';
export type { SsaoOptions } from './effects/ssao.js';
export { ToneMapping } from './effects/tone-mapping.js';
export type { ToneCurve, ToneMappingOptions } from './effects/tone-mapping.js';
export { Vignette } from './effects/vignette.js';
export type { VignetteOptions } from './effects/vignette.js';

// Large scenes
export { AdaptiveResolution } from './components/adaptive-resolution.js';
export type { AdaptiveResolutionOptions } from './components/adaptive-resolution.js';
export type { Instance } from './components/instance-arrays.js';
export { DataTexture } from './components/data-texture.js';
export { Instances } from './components/instances.js';
export type { InstancesOptions } from './components/instances.js';
export { LodMesh } from './components/lod-mesh.js';
export type { DetailLevel, LodMeshOptions } from './components/lod-mesh.js';
export type { Job, JobOptions } from './threads/job.js';
export type { JobPoses } from './threads/protocol.js';
export { Threads } from './threads/threads.js';
export type { ThreadsOptions } from './threads/threads.js';

// Assets
export type { AssetJob } from './assets/asset-job.js';
export type { Assets } from './assets/assets.js';
export type { AssetHolder } from './assets/holder.js';
export type { Catalog } from './base/catalog.js';
export { configureDownloads } from './assets/configure-downloads.js';
export type { DownloadOptions } from './assets/downloads.js';
export type { LoadProgress } from './assets/load-progress.js';
export { mountFiles } from './assets/mount-files.js';
export { decodeText } from './formats/text.js';
export { shareAsset } from './assets/share-asset.js';
export type { AssetSource, Loader } from './assets/share-asset.js';
export type { Manifest, ManifestEntry } from './formats/manifest.js';
export { loadGroup } from './loaders/load-group.js';
export type { EntryLoader, LoadGroupOptions } from './loaders/load-group.js';
export { preload } from './loaders/preload.js';
export type { Preload } from './loaders/preload.js';
export { droppedFiles } from './platform/dropped-files.js';

// Models and images
export type {
  ModelAnimation,
  ModelCamera,
  ModelFormat,
  ModelLight,
  ModelSkin,
  ModelTrack,
  MorphTarget,
  Properties,
} from './formats/model-data.js';
export { loadModel } from './loaders/load-model.js';
export { loadCubeMap, loadTexture } from './loaders/load-texture.js';
export type { LoadedModel, LoadedNode, LoadedPart, ModelSelection } from './loaders/loaded-model.js';
export { measureModel } from './loaders/measure-model.js';
export type { ModelFigures } from './loaders/measure-model.js';
export { CubeMap } from './models/cube-map.js';

// Prefabs
export { definePrefab } from './prefabs/define-prefab.js';
export type { PrefabFactory } from './prefabs/define-prefab.js';
export type { PrefabObject } from './prefabs/prefab-object.js';
export { Prefab } from './prefabs/prefab.js';
export type { PrefabOptions } from './prefabs/prefab.js';

// Animation
export { AnimationLayer } from './animation/animation-layer.js';
export type { AnimationLayerOptions } from './animation/animation-layer.js';
export { Animator } from './animation/animator.js';
export type { AnimatorOptions } from './animation/animator.js';
export { blend1D, blend2D } from './animation/blend-tree.js';
export type { BlendPoint, BlendTree, Motion } from './animation/blend-tree.js';
export { Clip, clipsOf } from './animation/clip.js';
export type { ClipOptions, Track, TrackOptions } from './animation/clip.js';
export type { Cue } from './animation/cues.js';
export type { Playback, PlaybackOptions } from './animation/playback.js';
export { RootMotion } from './animation/root-motion.js';
export type { RootMotionOptions } from './animation/root-motion.js';
export { RiggedModel } from './models/rigged-model.js';
export type { MorphTargetOptions, RiggedNodeOptions, RiggedPartOptions, SkinOptions } from './models/rigged-model.js';

// Particles
export type { NumberRange } from './math/range.js';
export type { ParticleFlipbook, OverLife, ParticleEmitterOptions } from './particles/emitter-options.js';
export type { EmitterShape } from './particles/emitter-shapes.js';
export { ParticleEmitter } from './particles/particle-emitter.js';
export type { Particle } from './particles/particle-emitter.js';

// Terrain
export type { TerrainChunk } from './terrain/chunks.js';
export { fractalNoise } from './terrain/fractal-noise.js';
export type { FractalNoiseOptions } from './terrain/fractal-noise.js';
export { Heightmap } from './terrain/heightmap.js';
export type { TerrainLayer } from './terrain/layers.js';
export { loadHeightmap } from './terrain/load-heightmap.js';
export type { LoadHeightmapOptions } from './terrain/load-heightmap.js';
export type { HeightmapOptions } from './terrain/relief.js';
export { scatter } from './terrain/scatter.js';
export type { ScatterOptions } from './terrain/scatter.js';
export { Terrain } from './terrain/terrain.js';
export type { TerrainHit, TerrainOptions } from './terrain/terrain.js';

// Physics and sound
export * from './audio/index.js';
export type { Axes, BodyHandlers, BodyOptions, BodyType } from './physics/body-options.js';
export { Body } from './physics/body.js';
export { CharacterController } from './physics/character-controller.js';
export type { CharacterControllerOptions } from './physics/character-controller.js';
export type { Contact, ContactPoint } from './physics/contact.js';
export { BallJoint, DistanceJoint, FixedJoint, HingeJoint, SliderJoint } from './physics/joints.js';
export type {
  AxisJointOptions,
  BallJointOptions,
  DistanceJointOptions,
  DrivenJoint,
  Joint,
  JointOptions,
  JointLimits,
  JointMotor,
} from './physics/joints.js';
export { PhysicsWorld } from './physics/physics-world.js';
export type { PhysicsStats } from './physics/physics-world.js';
export { overlap, raycast, raycastAll, sphereCast } from './physics/queries.js';
export type { BodyHit, CastOptions, OverlapOptions, QueryOptions } from './physics/queries.js';
export { fitShape } from './physics/shapes/fit-shape.js';
export type { FitType } from './physics/shapes/fit-shape.js';
export type { Shape } from './physics/shapes/shape.js';

// Players and cameras
export type { CameraRig, CameraRigOptions } from './controls/camera-rig.js';
export { AspectFit } from './controls/aspect-fit.js';
export type { AspectFitOptions } from './controls/aspect-fit.js';
export { CinematicCamera } from './controls/cinematic-camera.js';
export type { CameraKey, CinematicCameraOptions } from './controls/cinematic-camera.js';
export { FirstPersonPlayer } from './controls/first-person-player.js';
export type { FirstPersonPlayerOptions } from './controls/first-person-player.js';
export { FreeCamera } from './controls/free-camera.js';
export type { FreeCameraOptions } from './controls/free-camera.js';
export { OrbitCamera, ThirdPersonCamera } from './controls/orbit-camera.js';
export type { CameraFocus, OrbitCameraOptions, ThirdPersonCameraOptions } from './controls/orbit-camera.js';
export { PointerLock } from './controls/pointer-lock.js';
export type { PointerLockOptions } from './controls/pointer-lock.js';

// Input
export { defineActions, playerActions } from './devices/action-map.js';
export type { ActionMap, AxisName, ButtonName, VectorName } from './devices/action-map.js';
export { Actions } from './devices/actions.js';
export type { ActionsOptions } from './devices/actions.js';
export { Bindings } from './devices/bindings.js';
export type { StoredBindings } from './devices/bindings.js';
export type { Control, MouseButton, PadButton } from './devices/controls.js';
export { Cursor } from './devices/cursor.js';
export type { CursorOptions } from './devices/cursor.js';
export { InputDevices } from './devices/devices.js';
export type { InputDevice } from './devices/hub.js';
export { InputStream } from './devices/input-stream.js';
export type { InputEventOf, InputEventType } from './devices/input-stream.js';
export type { Pad } from './devices/pads.js';
export type { Gesture, PointerPress } from './input/input-state.js';
export type { Input, Pointer } from './input/input.js';
export type { KeyCode } from './input/key-codes.js';

// Text
export { loadFont } from './text/load-font.js';
export type { LoadFontOptions } from './text/load-font.js';
export { measureText } from './text/measure-text.js';
export type { TextMeasure } from './text/measure-text.js';
export type { TextAlign, TextOptions } from './text/text-style.js';
export { WorldText } from './text/world-text.js';
export type { WorldTextOptions } from './text/world-text.js';

// These folders list their own
export * from './gameplay/index.js';
export * from './replay/index.js';
export * from './saves/index.js';
export * from './scene-files/index.js';
export * from './ui/index.js';

// Ready overlays
export { Confirm } from './menus/confirm.js';
export type { ConfirmOptions } from './menus/confirm.js';
export { LoadFailedScreen } from './menus/load-failed-screen.js';
export { LoadingOverlay } from './menus/loading-overlay.js';
export type { LoadingOverlayOptions } from './menus/loading-overlay.js';
export { LoadingScreen } from './menus/loading-screen.js';
export { PauseMenu } from './menus/pause-menu.js';
export type { PauseMenuOptions } from './menus/pause-menu.js';
export { SettingsMenu } from './menus/settings-menu.js';
export type { SettingsMenuOptions } from './menus/settings-menu.js';
export { applySettings, readSettings } from './menus/stored-settings.js';
export type { StoredSettings } from './menus/stored-settings.js';
export type { MenuWords } from './menus/words.js';

// Queries and debugging
export { ColliderView } from './debug/collider-view.js';
export type { Command } from './debug/commands.js';
export { DebugConsole } from './debug/debug-console.js';
export { DebugDraw } from './debug/debug-draw.js';
export type { DebugStyle } from './debug/debug-draw.js';
export { Probe } from './debug/probe.js';
export type { ProbeOptions } from './debug/probe.js';
export { Stepper } from './debug/stepper.js';
export { addTag, countAll, findAll, findById, findOne, idOf, removeTag, tagsOf } from './queries/find.js';
export type { Thing } from './queries/find.js';

// Ports
export type { AudioFormat } from './formats/audio-header.js';
export type * from './gpu/device.js';
export type { Ports } from './gpu/ports.js';
export { WebGLDevice } from './gpu/webgl-device.js';
export type { WebGLDeviceOptions } from './gpu/webgl-device.js';
export type * from './platform/audio-output.js';
export type { AudioStreamOut, Samples } from './platform/audio-stream.js';
export type { Bitmap, ImageEncoding } from './platform/bitmap.js';
export { BrowserAudio } from './platform/browser-audio.js';
export { BrowserPlatform } from './platform/browser-platform.js';
export type { DevicesPort, PadReading } from './platform/devices-port.js';
export type {
  Insets,
  MirrorField,
  MirrorGroup,
  MirrorNode,
  MirrorPort,
  Rect,
  WidgetRole,
} from './platform/mirror-port.js';
export { fetchFile } from './platform/fetch-file.js';
export type { Platform, PointerLockPort, RawInput, ReadOptions, Surface } from './platform/platform.js';
export type { StoragePort } from './platform/storage-port.js';
export type { Typeface, GlyphImage, GlyphRequest, TextPort } from './platform/text-port.js';

// Errors and mathematics
export { ProsceniumError } from './base/errors.js';
export type { ErrorCode } from './base/errors.js';
export { linearColor } from './math/color.js';
export { Random } from './base/random.js';
export type { Color, Rgba } from './math/color.js';
export { easing } from './math/easing.js';
export type { Easing, EasingName } from './math/easing.js';
export { atan2, cos, pow, sin } from './math/portable.js';
export type { Pose } from './math/pose.js';
export type { Ray, RayLike } from './math/ray.js';
export type { Bounds, Out, Quat, QuatLike, Vec3, Vec3Like } from './math/vectors.js';
