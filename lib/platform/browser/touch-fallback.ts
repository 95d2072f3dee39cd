const POINTER_TYPES = {
  touchmove: 'pointermove',
  touchend: 'pointerup',
  touchcancel: 'pointercancel',
} as const;

/** Keeps the pointer IDs of touches distinct from the mouse's. */
const FIRST_POINTER_ID = 2;

/**
 * Synthesizes pointer events on `canvas` from touches that start in `source`, for WebKitGTK (GNOME Web, and Tauri on
 * Linux), which sends none. Every other browser sends a pointer event first, which disables this fallback.
 */
export function addTouchFallback(source: HTMLElement, canvas: HTMLCanvasElement, signal: AbortSignal): void {
  const send = (type: string, { identifier, clientX, clientY }: Touch): void => {
    const pointerId = FIRST_POINTER_ID + identifier;
    const button = type === 'pointermove' ? -1 : 0;
    canvas.dispatchEvent(new PointerEvent(type, { pointerType: 'touch', pointerId, button, clientX, clientY }));
  };

  /** X11 also moves the mouse to the touch position, which must not count as the player switching to the mouse. */
  let lastTouch: Touch | undefined;
  const hideEmulatedMove = (event: PointerEvent): void => {
    if (!lastTouch || !event.isTrusted) return;
    const distance = Math.abs(event.clientX - lastTouch.clientX) + Math.abs(event.clientY - lastTouch.clientY);
    if (distance <= 2) event.stopImmediatePropagation();
  };

  /** A touch's later events go to the element that it started on, even after that is removed from the page. */
  const follow = (target: EventTarget, id: number): void => {
    const onTouch = (event: Event): void => {
      const touch = Array.from((event as TouchEvent).changedTouches).find(({ identifier }) => identifier === id);
      if (!touch) return;
      lastTouch = touch;
      send(POINTER_TYPES[event.type as keyof typeof POINTER_TYPES], touch);
      if (event.type !== 'touchmove') for (const type in POINTER_TYPES) target.removeEventListener(type, onTouch);
    };
    for (const type in POINTER_TYPES) target.addEventListener(type, onTouch, { signal });
  };

  const onTouchStart = (event: TouchEvent): void => {
    // A text field needs the browser's emulated mouse events. Anywhere else they would be a second press.
    if ((event.target as Element).localName === 'input') return;
    event.preventDefault();
    canvas.ownerDocument.addEventListener('pointermove', hideEmulatedMove, { signal, capture: true });
    for (const touch of Array.from(event.changedTouches)) {
      if (touch.target !== event.target) continue;
      send('pointerdown', touch);
      follow(touch.target, touch.identifier);
    }
  };

  const onPointerDown = ({ isTrusted, pointerType }: PointerEvent): void => {
    if (isTrusted && pointerType !== 'mouse') source.removeEventListener('touchstart', onTouchStart);
  };
  source.addEventListener('pointerdown', onPointerDown, { signal, capture: true });
  source.addEventListener('touchstart', onTouchStart, { signal, passive: false });
}
