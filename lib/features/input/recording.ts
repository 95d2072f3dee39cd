import type { RecordingAdapter } from '../../engine/protocols/recording-adapter.js';
import type { Runtime } from '../../engine/runtime.js';
import { Bindings } from './bindings.js';
import type { StoredBindings } from './bindings.js';
import { deviceInputOf } from './device-input-system.js';

/** The state of the player's input devices, as a replay journal records it. */
export interface DeviceEnvironment {
  /** Whether the primary pointer is a touch screen. */
  readonly prefersTouch: boolean;
  /** Whether full-screen mode is available. */
  readonly canFullScreen: boolean;
  /** Whether the game is in full-screen mode. */
  readonly fullScreen: boolean;
  /** The gamepad dead zone, from 0 to 0.9. */
  readonly deadZone: number;
  /** The player's changed key bindings, if the game uses actions. */
  readonly bindings?: StoredBindings;
}

/** Starts the device input system at once, so that the first scene's constructor sees the recorded state. */
export function createDeviceAdapter({ engine, root }: Runtime): RecordingAdapter<DeviceEnvironment> {
  const { port, pads } = deviceInputOf(engine);
  return {
    readEnvironment: () => ({
      prefersTouch: port?.prefersTouch ?? false,
      canFullScreen: port?.canFullScreen ?? false,
      fullScreen: port?.fullScreen ?? false,
      deadZone: pads.deadZone,
      bindings: root.find(Bindings)?.save(),
    }),
  };
}
