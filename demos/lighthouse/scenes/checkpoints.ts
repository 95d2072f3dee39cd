import { after, describeSaveFailure, Entity, isAlive } from 'proscenium';
import type { Owner } from 'proscenium';
import { heroOf } from '../entities/hero.js';
import { world } from '../entities/snapshots.js';
import { nextStep, progress } from '../rules/progress.js';
import { saves, SLOT } from '../rules/storage.js';
import type { Checkpoint } from '../rules/storage.js';

/** Saves at each step of the story, and keeps the latest for a retry even if it could not be stored. */
export class Checkpoints extends Entity {
  constructor(
    owner: Owner,
    public latest: Checkpoint | undefined,
  ) {
    super(owner);
    // In the next tick, when all that follows from the step has happened.
    progress
      .of(this)
      .quests.events.on(this, 'progress', ({ quest }) => quest !== 'wisps' && after(this, 0, () => this.save()));
  }

  /** The vigil is fought in one go. */
  get canSave(): boolean {
    const step = nextStep(progress.of(this));
    return !!step && step.objective !== 'guard' && !heroOf(this).health.dead;
  }

  save(): void {
    if (!this.canSave) return;
    const now = progress.of(this);
    this.latest = { progress: progress.save(this), world: world.save(this.scene) };
    void this.#store(this.latest, now.quests.quests[nextStep(now)!.quest].name);
  }

  /** If another tab has saved since, the engine asks the player before the write ends. */
  async #store(checkpoint: Checkpoint, label: string): Promise<void> {
    const result = await saves.write(this, SLOT, checkpoint, { label });
    if (isAlive(this)) progress.of(this).events.emit('notice', result.ok ? 'Saved' : describeSaveFailure(this, result));
  }
}
