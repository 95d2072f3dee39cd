/** Opens each demo at the top of the page, and returns to the list at the place where it was left. */
export class ScrollPositions {
  #wasHome = true;
  #homeScroll = 0;

  /** Call it before the page's contents change, which can move the scroll position. */
  leave(): void {
    if (this.#wasHome) this.#homeScroll = scrollY;
  }

  /** Call it once the contents have changed. */
  arrive(isHome: boolean): void {
    // The browser would put a demo back where its source was being read. It may restore the list, as after a reload.
    history.scrollRestoration = isHome ? 'auto' : 'manual';
    if (!isHome) scrollTo(0, 0);
    else if (!this.#wasHome) scrollTo(0, this.#homeScroll);
    this.#wasHome = isHome;
  }
}
