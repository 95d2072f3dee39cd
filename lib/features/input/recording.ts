import type { RecordingAdapter } from '../../engine/protocols/recording-adapter.js';
import type { Runtime } from '../../engine/runtime.js';
import { Bindings } from './bindings.js';
import type { StoredBindings } from './bindings.js';
import { deviceInputOf } from './device-input-system.js';

export interface DeviceEnvironment {
  readonly prefersTouch: boolean;
  readonly canFullScreen: boolean;
  readonly fullScreen: boolean;
  readonly deadZone: number;
  readonly bindings?: StoredBindings;
}

/** It starts the device input system at once, so that the first scene's constructor sees what the journal has recorded. */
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
