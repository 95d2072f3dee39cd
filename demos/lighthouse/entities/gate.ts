import * as P from 'proscenium';

/** A leaf on a hinge, which a motor swings for as long as `isOpen` holds. */
export class Gate extends P.Entity {
  readonly hinge: P.HingeJoint;
  readonly #post: P.SoundSource;
  readonly #swing: number;
  readonly #isOpen: () => boolean;
  #wasOpen = false;

  constructor(owner: P.Owner, { body, position, properties }: P.PrefabObject, isOpen: () => boolean) {
    super(owner);
    const swing = Number(properties.swing);
    this.#swing = swing;
    this.hinge = new P.HingeJoint(this, body!, null, {
      anchor: position,
      limits: [Math.min(swing, 0), Math.max(swing, 0)],
    });
    this.#post = new P.SoundSource(this, { position, referenceDistance: 6 });
    this.#isOpen = isOpen;
    this.#drive();
  }

  override onForward(): void {
    if (this.#isOpen() === this.#wasOpen) return;
    this.#wasOpen = !this.#wasOpen;
    this.#post.play('sounds', { sprite: 'creak' });
    this.#drive();
  }

  #drive(): void {
    this.hinge.motor = { speed: this.#wasOpen ? this.#swing : -1.4 * this.#swing, maxForce: 6000 };
  }
}
