// The proscenium/extend entry point. docs/extending.md explains it.

// Components and systems
export {
  callHook,
  clockOf,
  engineOf,
  exitOf,
  isDestroyed,
  onCommit,
  onEnd,
  onRelease,
  requireScene,
  useSystem,
  warn,
  withRollback,
} from '../engine/extension.js';
export type { ClockReading } from '../engine/extension.js';
export type { CodeOf, DataArgument, ExitData } from '../engine/exits.js';
export { PERSISTENT } from '../engine/owner.js';
export { destroyOnThrow } from '../engine/rollback-on-throw.js';
export { TICK, TickedComponent } from '../engine/ticked-component.js';
export { TICK_EPSILON } from '../engine/timers.js';
export { restoreObject, saveObject } from '../persistence/saves/object-state.js';
export { FollowSystem } from '../scene/follow-system.js';

// Drawables and render features
export { DataTable } from '../render/buffers/data-table.js';
export { addDrawable, isInterpolating } from '../scene/extension/drawable.js';
export type { Drawable, DrawContext } from '../scene/extension/drawable.js';
export { ProceduralMesh } from '../scene/extension/procedural-mesh.js';
export type { ProceduralMeshOptions, ProceduralShader } from '../scene/extension/procedural-mesh.js';
export { addRaycastTarget } from '../scene/extension/raycast-target.js';
export type { RaycastTarget, RaycastTargetHit } from '../scene/extension/raycast-target.js';
export { addRenderFeature } from '../scene/extension/render-feature.js';
export type { FeatureContext, FeatureShader, RenderFeature } from '../scene/extension/render-feature.js';
export type { RenderView } from '../scene/extension/render-view.js';
export type { ShaderExtension } from '../scene/extension/shader-extension.js';
export type { ColorSpace } from '../scene/extension/texture-bindings.js';

// Widgets
export { invalidate, setBehavior, themeOf, WidgetText } from '../features/ui/extension.js';
export type { BoxStyle, Painter } from '../features/ui/painter.js';
export type { Point as WidgetPoint, Size as WidgetSize } from '../features/ui/rects.js';
export type { ResolvedTheme } from '../features/ui/theme.js';
export type { Press, WidgetBehavior } from '../features/ui/widget-behavior.js';
export type { Description } from '../platform/accessibility-port.js';

// Argument checks
export { badArgument } from '../core/errors.js';
export { checkConstructorOptions, checkOptions, OPTION_NAMES } from '../core/options.js';
export type { OptionNameList } from '../core/options.js';
