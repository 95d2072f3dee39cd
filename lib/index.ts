// Flow
export { Component } from './engine/component.js';
export { Engine } from './engine/engine.js';
export type { EngineOptions, EngineStats } from './engine/engine.js';
export { Entity } from './engine/entity.js';
export { EventBus } from './engine/event-bus.js';
export type { Listener, ListenOptions } from './engine/event-bus.js';
export type { AnyExits, ExitArguments, ExitCode } from './engine/exits.js';
export { toMermaid } from './engine/flow/flow-diagram.js';
export type {
  EndCode,
  Flow,
  FlowOptions,
  Playable,
  Route,
  RouteTable,
  SceneMap,
  SceneNameAccepting,
  StartData,
} from './engine/flow/flow-types.js';
export { defineFlow } from './engine/flow/flow.js';
export { Overlay } from './engine/overlay.js';
export type { ExitHandlers } from './engine/overlay.js';
export { assetsOf, isAlive } from './engine/owner.js';
export type { Owner } from './engine/owner.js';
export type { Hasher } from './engine/protocols/hash.js';
export type {
  PackedOptions,
  SceneFileFormat,
  SceneFileReader,
  SceneFileWriter,
  StoredNodeOptions,
} from './engine/protocols/scene-file.js';
export { defineSerializer } from './engine/protocols/serialize.js';
export type { Saveable, Serializer } from './engine/protocols/serialize.js';
export type { TransitionInstance, LoadFailure, Transition, TransitionRecord } from './engine/flow/run-plan.js';
export { Scene } from './engine/scene.js';
export type { DataOf, ExitsOf, SceneClass, SceneContext } from './engine/scene.js';
export { StateMachine } from './engine/state-machine.js';
export type { State } from './engine/state-machine.js';
export type { Phase, System, SystemClass } from './engine/system.js';
export { after, every } from './engine/timers.js';
export type { Timer, TimerOptions, TimerState } from './engine/timers.js';

// Drawing
export { Camera } from './scene/camera.js';
export type { CameraOptions, LensOptions } from './scene/camera.js';
export { DirectionalLight } from './scene/directional-light.js';
export type { DirectionalLightOptions, SunShadowOptions } from './scene/directional-light.js';
export type { PoseSource } from './scene/follow-system.js';
export { Mesh } from './scene/mesh.js';
export type { MeshOptions } from './scene/mesh.js';
export type { Axis, Space, TransformNode } from './scene/transform-node.js';
export { RenderTarget } from './scene/render-target.js';
export type { RenderTargetOptions } from './scene/render-target.js';
export { SceneNode } from './scene/scene-node.js';
export type { Inherit, SceneNodeJSON, SceneNodeOptions } from './scene/scene-node.js';
export { Visual } from './scene/visual.js';
export type { VisualOptions } from './scene/visual.js';
export type { Attributes, AttributeType, BatchRenderer, InstanceLayout } from './resources/batch-renderer.js';
export { Geometry } from './resources/geometry.js';
export type { GeometryOptions } from './resources/geometry.js';
export { Material } from './resources/material.js';
export type { MaterialExtension, MaterialOptions, TextureMap } from './resources/material.js';
export { Model } from './resources/model.js';
export type { ModelNode, ModelNodeOptions, ModelPart } from './resources/model.js';
export { ModelsManager } from './resources/models-manager.js';
export { capsule, circle, cone, cylinder, sphere, torus } from './resources/round-shapes.js';
export type {
  CapsuleOptions,
  CircleOptions,
  ConeOptions,
  CylinderOptions,
  SphereOptions,
  TorusOptions,
} from './resources/round-shapes.js';
export { box, plane, quad } from './resources/shapes.js';
export type { BoxOptions, PlaneOptions, QuadOptions } from './resources/shapes.js';
export { Texture } from './resources/texture.js';
export type {
  AlphaMode,
  DeformationData,
  Filter,
  MapName,
  ModelNodeDetails,
  Topology,
  Wrap,
} from './formats/model-data.js';
export type { TextureOptions } from './resources/texture.js';

// The scene graph, beyond a node's own members
export { nodesFromJSON } from './scene/node-json.js';
export { pick, raycastMeshes } from './scene/picking/pick.js';
export type { PickOptions, TypedPickOptions } from './scene/picking/pick.js';
export type { HitType, LineHit, MeshHit, PickHit, PointHit, SurfaceHit, TriangleHit } from './scene/picking/hits.js';
export { onPoseChange } from './scene/pose-listener.js';
export type { PoseListener } from './scene/pose-listener.js';
export { rootNodes } from './scene/root-nodes.js';

// Batch renderers
export { lineRenderer, Lines } from './scene/lines.js';
export type { Line, LineLayout, LinesOptions } from './scene/lines.js';
export { pointRenderer, Points } from './scene/points.js';
export type { Point, PointLayout, PointsOptions } from './scene/points.js';
export type { PrimitiveList, PrimitiveListOptions } from './scene/primitive-list.js';
export { spriteRenderer, SpriteSheet } from './scene/sprite-sheet.js';
export type { SpriteFrame, SpriteFrameAttributes, SpriteLayout, SpriteSheetOptions } from './scene/sprite-sheet.js';
export { Sprite } from './scene/sprite.js';
export type { SpritePlayOptions, SpriteOptions } from './scene/sprite.js';
export { litRenderer, unlitRenderer } from './render/programs/batch-renderers.js';
export { defineRenderer } from './render/programs/define-renderer.js';
export type { RendererOptions } from './render/programs/define-renderer.js';

// Materials
export { clearcoat } from './features/graphics/materials/clearcoat.js';
export { defineMaterialExtension } from './features/graphics/materials/define-extension.js';
export type {
  ExtensionDefinition,
  ExtensionMaker,
  ExtensionParams,
  ExtensionValues,
} from './features/graphics/materials/define-extension.js';
export { parallax } from './features/graphics/materials/parallax.js';
export { sheen } from './features/graphics/materials/sheen.js';
export { SpecularMaterial } from './features/graphics/materials/specular-material.js';
export type { SpecularMaterialOptions } from './features/graphics/materials/specular-material.js';
export { specular } from './features/graphics/materials/specular.js';
export { subsurface } from './features/graphics/materials/subsurface.js';
export { transmission } from './features/graphics/materials/transmission.js';

// Lights and surroundings
export { Light } from './scene/light.js';
export type { LightOptions } from './scene/light.js';
export type { Environment, EnvironmentOptions } from './features/graphics/lighting/environment.js';
export { Fog } from './features/graphics/lighting/fog.js';
export type { FogOptions } from './features/graphics/lighting/fog.js';
export { PointLight, SpotLight } from './features/graphics/lighting/punctual-lights.js';
export type {
  PunctualLight,
  PointLightOptions,
  SpotLightOptions,
} from './features/graphics/lighting/punctual-lights.js';
export { LightGrid } from './features/graphics/lighting/light-grid.js';
export { SimpleLighting } from './features/graphics/lighting/simple-lighting.js';
export { Sky } from './features/graphics/lighting/sky.js';
export type { SkyOptions } from './features/graphics/lighting/sky.js';
export { Skybox } from './features/graphics/lighting/skybox.js';
export type { SkyboxOptions } from './features/graphics/lighting/skybox.js';

// Pipelines and passes
export { AutoQuality } from './features/graphics/pipeline/auto-quality.js';
export type { AutoQualityOptions } from './features/graphics/pipeline/auto-quality.js';
export { DeferredPipeline } from './features/graphics/pipeline/deferred-pipeline.js';
export { Effect, ShaderEffect } from './features/graphics/pipeline/effect.js';
export type { EffectOptions, ShaderEffectOptions } from './features/graphics/pipeline/effect.js';
export type { MeshKind } from './features/graphics/pipeline/mesh-kinds.js';
export { defineMeshShading, depthShading } from './features/graphics/pipeline/mesh-shading.js';
export type { MeshShading, MeshShadingOptions } from './features/graphics/pipeline/mesh-shading.js';
export { ForwardPipeline, RenderPipeline } from './features/graphics/pipeline/pipeline.js';
export { Quality } from './features/graphics/pipeline/quality.js';
export type { QualityPreset } from './features/graphics/pipeline/quality.js';
export type { RenderFrame } from './features/graphics/pipeline/render-frame.js';
export { defineScreenShader } from './features/graphics/pipeline/screen-shader.js';
export type { ScreenInputs, ScreenShader, ScreenShaderOptions } from './features/graphics/pipeline/screen-shader.js';
export type { TargetFormat, TargetOptions } from './features/graphics/pipeline/target-pool.js';
export type { QualitySettings } from './render/quality.js';

// Effects
export { Fxaa, Msaa } from './features/graphics/post-processing/antialiasing.js';
export { Bloom } from './features/graphics/post-processing/bloom.js';
export type { BloomOptions } from './features/graphics/post-processing/bloom.js';
export { ColorGrading } from './features/graphics/post-processing/color-grading.js';
export type { ColorGradingOptions } from './features/graphics/post-processing/color-grading.js';
export { DepthOfField } from './features/graphics/post-processing/depth-of-field.js';
export type { DepthOfFieldOptions } from './features/graphics/post-processing/depth-of-field.js';
export { MotionBlur } from './features/graphics/post-processing/motion-blur.js';
export type { MotionBlurOptions } from './features/graphics/post-processing/motion-blur.js';
export { Ssao } from './features/graphics/post-processing/ssao.js';
export type { SsaoOptions } from './features/graphics/post-processing/ssao.js';
export { ToneMapping } from './features/graphics/post-processing/tone-mapping.js';
export type { ToneCurve, ToneMappingOptions } from './features/graphics/post-processing/tone-mapping.js';
export { Vignette } from './features/graphics/post-processing/vignette.js';
export type { VignetteOptions } from './features/graphics/post-processing/vignette.js';

// Large scenes
export { AdaptiveResolution } from './scene/adaptive-resolution.js';
export type { AdaptiveResolutionOptions } from './scene/adaptive-resolution.js';
export type { Instance } from './scene/instance-arrays.js';
export { DataTexture } from './scene/data-texture.js';
export { Instances } from './scene/instances.js';
export type { InstancesOptions } from './scene/instances.js';
export type { InstancedNode, InstancedNodeOptions } from './scene/instanced-node.js';
export { LodMesh } from './scene/lod-mesh.js';
export type { DetailLevel, LodMeshOptions } from './scene/lod-mesh.js';
export type { Job, JobOptions } from './features/threads/job.js';
export type { JobPoses } from './features/threads/protocol.js';
export { Threads } from './features/threads/threads.js';
export type { ThreadsOptions } from './features/threads/threads.js';

// Assets
export type { AssetJob } from './resources/assets/asset-job.js';
export type { Assets } from './resources/assets/assets.js';
export type { AssetHolder } from './resources/assets/holder.js';
export type { Catalog } from './core/catalog.js';
export type { ClassOf } from './core/class-of.js';
export { configureDownloads } from './resources/assets/configure-downloads.js';
export type { DownloadOptions } from './resources/assets/downloads.js';
export type { LoadProgress } from './resources/assets/load-progress.js';
export { mountFiles } from './resources/assets/mount-files.js';
export { decodeText } from './formats/text.js';
export { shareAsset } from './resources/assets/share-asset.js';
export type { AssetSource, Loader } from './resources/assets/share-asset.js';
export type { Manifest, ManifestEntry } from './formats/manifest.js';
export { loadGroup } from './features/loading/load-group.js';
export type { EntryLoader, LoadGroupOptions } from './features/loading/load-group.js';
export { preload } from './features/loading/preload.js';
export type { Preload } from './features/loading/preload.js';
export { droppedFiles } from './platform/browser/dropped-files.js';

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
export { loadModel } from './features/loading/load-model.js';
export { loadCubeMap, loadTexture } from './features/loading/load-texture.js';
export type { LoadedModel, LoadedNode, LoadedPart, ModelSelection } from './features/loading/loaded-model.js';
export { measureModel } from './features/loading/measure-model.js';
export type { ModelStats } from './features/loading/measure-model.js';
export { CubeMap } from './resources/cube-map.js';

// Prefabs
export { definePrefab } from './features/prefabs/define-prefab.js';
export type { PrefabFactory } from './features/prefabs/define-prefab.js';
export type { PrefabObject } from './features/prefabs/prefab-object.js';
export { Prefab } from './features/prefabs/prefab.js';
export type { PrefabOptions } from './features/prefabs/prefab.js';
export type { PrefabFilter } from './features/prefabs/assembly.js';

// Animation
export { AnimationLayer } from './features/animation/animation-layer.js';
export type { AnimationLayerOptions } from './features/animation/animation-layer.js';
export { Animator } from './features/animation/animator.js';
export type { AnimatorOptions } from './features/animation/animator.js';
export { blend1D, blend2D } from './features/animation/blend-tree.js';
export type { BlendPoint, BlendTree, Motion } from './features/animation/blend-tree.js';
export { Clip, clipsOf } from './features/animation/clip.js';
export type { ClipOptions, Track, TrackOptions } from './features/animation/clip.js';
export type { ClipEvent } from './features/animation/clip-event.js';
export type { Playback, PlaybackOptions } from './features/animation/playback.js';
export { RootMotion } from './features/animation/root-motion.js';
export type { RootMotionOptions } from './features/animation/root-motion.js';
export { RiggedModel } from './resources/rigged-model.js';
export type {
  MorphTargetOptions,
  RiggedNodeOptions,
  RiggedPartOptions,
  SkinOptions,
} from './resources/rigged-model.js';
export type { DeformableModel, RiggedNode, RiggedPart } from './resources/deformable-model.js';

// Particles
export type { NumberRange } from './core/math/range.js';
export type {
  ParticleFlipbook,
  OverLife,
  ParticleEmitterOptions,
} from './features/graphics/particles/emitter-options.js';
export type { EmitterShape } from './features/graphics/particles/emitter-shapes.js';
export { ParticleEmitter } from './features/graphics/particles/particle-emitter.js';
export type { Particle } from './features/graphics/particles/particle-emitter.js';

// Terrain
export type { TerrainChunk } from './features/graphics/terrain/cdlod-selector.js';
export { fractalNoise } from './features/graphics/terrain/fractal-noise.js';
export type { FractalNoiseOptions } from './features/graphics/terrain/fractal-noise.js';
export { Heightmap } from './features/graphics/terrain/heightmap.js';
export type { TerrainLayer, TerrainSplatOptions } from './features/graphics/terrain/layers.js';
export { loadHeightmap } from './features/loading/load-heightmap.js';
export type { LoadHeightmapOptions } from './features/loading/load-heightmap.js';
export type { HeightmapOptions } from './features/graphics/terrain/height-field.js';
export { scatter } from './features/graphics/terrain/scatter.js';
export type { ScatterOptions } from './features/graphics/terrain/scatter.js';
export { Terrain } from './features/graphics/terrain/terrain.js';
export type { TerrainHit, TerrainOptions } from './features/graphics/terrain/terrain.js';

// Physics and sound
export * from './features/audio/index.js';
export type { Axes, BodyHandlers, BodyOptions, BodyType } from './features/physics/body-options.js';
export { Body } from './features/physics/body.js';
export { CharacterController } from './features/physics/character-controller.js';
export type { CharacterControllerOptions } from './features/physics/character-controller.js';
export type { Contact, ContactPoint } from './features/physics/contact.js';
export { BallJoint, DistanceJoint, FixedJoint, HingeJoint, SliderJoint } from './features/physics/joints.js';
export type {
  AxisJointOptions,
  BallJointOptions,
  DistanceJointOptions,
  DrivenJoint,
  DrivenJointOptions,
  Joint,
  JointLimits,
  JointMotor,
  JointOptions,
} from './features/physics/joints.js';
export { PhysicsWorld } from './features/physics/physics-world.js';
export type { PhysicsStats } from './features/physics/physics-world.js';
export { overlap, raycast, raycastAll, sphereCast } from './features/physics/queries.js';
export type { BodyHit, CastOptions, OverlapOptions, QueryOptions } from './features/physics/queries.js';
export { fitShape } from './features/physics/shapes/fit-shape.js';
export type { FitType } from './features/physics/shapes/fit-shape.js';
export type { Shape, ShapePose } from './features/physics/shapes/shape.js';

// Players and cameras
export type { CameraRig, CameraRigOptions } from './features/cameras/camera-rig.js';
export { AspectFit } from './features/cameras/aspect-fit.js';
export type { AspectFitOptions } from './features/cameras/aspect-fit.js';
export { CinematicCamera } from './features/cameras/cinematic-camera.js';
export type { CameraKey, CinematicCameraOptions } from './features/cameras/cinematic-camera.js';
export { FirstPersonPlayer } from './features/cameras/first-person-player.js';
export type { FirstPersonPlayerOptions } from './features/cameras/first-person-player.js';
export { FreeCamera } from './features/cameras/free-camera.js';
export type { FreeCameraOptions } from './features/cameras/free-camera.js';
export { OrbitCamera, ThirdPersonCamera } from './features/cameras/orbit-camera.js';
export type { CameraFocus, OrbitCameraOptions, ThirdPersonCameraOptions } from './features/cameras/orbit-camera.js';
export { PointerLock } from './features/cameras/pointer-lock.js';
export type { PointerLockOptions } from './features/cameras/pointer-lock.js';

// Input
export { defineActions, playerActions } from './features/input/action-map.js';
export type {
  ActionMap,
  ActionNameOfKind,
  AxisAction,
  AxisName,
  ButtonName,
  VectorAction,
  VectorName,
} from './features/input/action-map.js';
export { Actions } from './features/input/actions.js';
export type { ActionsOptions } from './features/input/actions.js';
export { Bindings } from './features/input/bindings.js';
export type { StoredBindings } from './features/input/bindings.js';
export type { Control, MouseButton, PadButton, PadControl } from './features/input/controls.js';
export { Cursor } from './features/input/cursor.js';
export type { CursorOptions } from './features/input/cursor.js';
export { InputDevices } from './features/input/devices.js';
export type { InputDevice } from './features/input/device-input-system.js';
export { InputStream } from './features/input/input-stream.js';
export type { InputEventOf, InputEventType } from './features/input/input-stream.js';
export type { Pad } from './features/input/gamepad-tracker.js';
export type { Gesture, PointerPress } from './engine/input/input-state.js';
export type { Input, Pointer } from './engine/input/input.js';
export type { KeyCode } from './engine/input/key-codes.js';

// Text
export { loadFont } from './features/graphics/text/load-font.js';
export type { LoadFontOptions } from './features/graphics/text/load-font.js';
export { measureText } from './features/graphics/text/measure-text.js';
export type { TextMeasure } from './features/graphics/text/measure-text.js';
export type { TextAlign, TextOptions } from './features/graphics/text/text-style.js';
export { WorldText } from './features/graphics/text/world-text.js';
export type { WorldTextOptions } from './features/graphics/text/world-text.js';

// These folders list their own
export * from './kits/gameplay/index.js';
export * from './persistence/replay/index.js';
export * from './persistence/saves/index.js';
export * from './persistence/scene-files/index.js';
export * from './features/ui/index.js';

// Configuration, time scale, and the shell of a whole game
export { defineConfig } from './features/config/config.js';
export type { Config, ConfigChanges, ConfigOptions, ConfigState } from './features/config/config.js';
export type { ConfigTable, ConfigValue } from './features/config/config-values.js';
export { defineGame } from './shell/define-game.js';
export type { GameOptions } from './shell/define-game.js';
export { describeSaveFailure } from './shell/describe-save-failure.js';
export { persistSettings, saveSettings } from './shell/settings-storage.js';
export { TimeScale } from './engine/time-scale.js';
export type { TickingOwner } from './engine/ticking-owner.js';

// Ready overlays
export { Confirm } from './features/menus/confirm.js';
export type { ConfirmOptions } from './features/menus/confirm.js';
export { LoadFailedScreen } from './features/menus/load-failed-screen.js';
export { LoadingOverlay } from './features/menus/loading-overlay.js';
export type { LoadingOverlayOptions } from './features/menus/loading-overlay.js';
export { LoadingScreen } from './features/menus/loading-screen.js';
export { PauseMenu } from './features/menus/pause-menu.js';
export type { PauseMenuOptions } from './features/menus/pause-menu.js';
export { SettingsMenu } from './features/menus/settings-menu.js';
export type { SettingsMenuOptions } from './features/menus/settings-menu.js';
export { applySettings, readSettings } from './features/menus/stored-settings.js';
export type { StoredSettings } from './features/menus/stored-settings.js';
export type { MenuWords } from './features/menus/menu-strings.js';

// Queries and debugging
export { ColliderView } from './tools/debug/collider-view.js';
export type { Command } from './tools/debug/commands.js';
export { DebugConsole } from './tools/debug/debug-console.js';
export { DebugDraw } from './tools/debug/debug-draw.js';
export type { DebugStyle } from './tools/debug/debug-draw.js';
export { Probe } from './tools/debug/probe.js';
export type { ProbeOptions } from './tools/debug/probe.js';
export { Stepper } from './tools/debug/stepper.js';
export { addTag, countAll, findAll, findById, findOne, idOf, removeTag, tagsOf } from './engine/query/find.js';
export type { Findable } from './engine/query/find.js';

// Ports
export type { AudioFormat } from './formats/audio-header.js';
export type * from './gpu/device.js';
export type { Ports } from './gpu/ports.js';
export { WebGLDevice } from './gpu/webgl/webgl-device.js';
export type { WebGLDeviceOptions } from './gpu/webgl/webgl-device.js';
export type * from './platform/audio-output.js';
export type { AudioStreamOut, Samples } from './platform/audio-stream.js';
export type { Bitmap, ImageEncoding } from './platform/bitmap.js';
export { BrowserAudio } from './platform/browser/browser-audio.js';
export { BrowserPlatform } from './platform/browser/browser-platform.js';
export type { DevicesPort, PadReading } from './platform/devices-port.js';
export type {
  Insets,
  AccessibleTextField,
  AccessibilityGroup,
  AccessibilityNode,
  AccessibilityPort,
  Rect,
  WidgetRole,
} from './platform/accessibility-port.js';
export { fetchFile } from './platform/http/fetch-file.js';
export type { Platform, PointerLockPort, RawInput, ReadOptions, Surface } from './platform/platform.js';
export type { StorageEntries, StoragePort } from './platform/storage-port.js';
export type { Typeface, GlyphImage, GlyphRequest, TextPort } from './platform/text-port.js';

// Errors and mathematics
export { ProsceniumError } from './core/errors.js';
export type { ErrorCode } from './core/errors.js';
export { linearColor } from './core/math/color.js';
export { Random } from './core/random.js';
export type { Color, Rgba } from './core/math/color.js';
export { easing } from './core/math/easing.js';
export type { Easing, EasingName } from './core/math/easing.js';
export { atan2, cos, pow, sin } from './core/math/portable.js';
export type { Pose } from './core/math/pose.js';
export type { Ray, RayLike } from './core/math/ray.js';
export type { Bounds, Out, Quat, QuatLike, Vec3, Vec3Like } from './core/math/vectors.js';

// Earlier names
export type {
  /** @deprecated Use `TransitionInstance`. */
  TransitionInstance as Curtain,
} from './engine/flow/run-plan.js';
export type {
  /** @deprecated Use `PunctualLight`. */
  PunctualLight as Lamp,
} from './features/graphics/lighting/punctual-lights.js';
export type {
  /** @deprecated Use `ModelStats`. */
  ModelStats as ModelFigures,
} from './features/loading/measure-model.js';
export type {
  /** @deprecated Use `ClipEvent`. */
  ClipEvent as Cue,
} from './features/animation/clip-event.js';
export type {
  /** @deprecated Use `Findable`. */
  Findable as Thing,
} from './engine/query/find.js';
export type {
  /** @deprecated Use `AccessibleTextField`. */
  AccessibleTextField as MirrorField,
} from './platform/accessibility-port.js';
export type {
  /** @deprecated Use `AccessibilityGroup`. */
  AccessibilityGroup as MirrorGroup,
} from './platform/accessibility-port.js';
export type {
  /** @deprecated Use `AccessibilityNode`. */
  AccessibilityNode as MirrorNode,
} from './platform/accessibility-port.js';
export type {
  /** @deprecated Use `AccessibilityPort`. */
  AccessibilityPort as MirrorPort,
} from './platform/accessibility-port.js';
export type {
  /** @deprecated Use `VoiceParams`. */
  VoiceParams as Mix,
} from './platform/audio-output.js';
