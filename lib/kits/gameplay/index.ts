export type { Behavior, BehaviorNodes, BehaviorStatus, BlackboardPlaceKey, MoveToOptions } from './behavior-nodes.js';
export { BehaviorTree } from './behavior-tree.js';
export { Coroutine, wait, waitFor, waitTicks, waitUntil } from './coroutine.js';
export type { CoroutineWait, OverlayExit, Routine } from './coroutine.js';
export { DialogueBox } from './dialogue-box.js';
export type { DialogueBoxOptions } from './dialogue-box.js';
export { defineDialogue } from './dialogue-tree.js';
export type { DialogueChoice, DialogueNode, DialogueText, DialogueTree } from './dialogue-tree.js';
export { Dialogue } from './dialogue.js';
export type { DialogueEvents, DialogueLine, DialogueState } from './dialogue.js';
export { Health } from './health.js';
export type { Damage, DamageOptions, DamageType, HealthEvents, HealthOptions, HealthState } from './health.js';
export { Inventory } from './inventory.js';
export type { InventoryEvents, InventoryOptions, ItemStack } from './inventory.js';
export { defineItems } from './items.js';
export type { Item, ItemOptions, Items } from './items.js';
export { Collector, Pickup } from './pickup.js';
export type { PickupOptions } from './pickup.js';
export { QuestLog } from './quests.js';
export type {
  Objective,
  ObjectiveProgress,
  Quest,
  QuestEvents,
  QuestLogState,
  Quests,
  QuestStatus,
  QuestTrigger,
} from './quests.js';
export { Script } from './script.js';
export type { ScriptHooks } from './script.js';
export { defineStore } from './store.js';
export type { Store, StoreState } from './store.js';
export type { Mover, Place } from './steering.js';
export { tween } from './tween.js';
export type { Tween, Tweenable, TweenOptions, TweenState, TweenValues } from './tween.js';
