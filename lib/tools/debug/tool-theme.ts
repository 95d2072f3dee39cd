import type { Owner } from '../../engine/owner.js';
import { Theme } from '../../features/ui/theme.js';

export const TOOL_THEME = {
  font: 'ui-monospace, Menlo, Consolas, monospace',
  size: 13,
  text: '#e8ecf6',
  muted: '#9ba6bf',
  accent: '#f0b24a',
  control: '#333c57',
  panel: 'rgb(8 10 18 / 0.88)',
  radius: 4,
  gap: 4,
  margin: 8,
  row: 30,
  scale: 'auto',
} as const;

/** The theme of the debug tools, which overrides the game's theme. */
export class ToolTheme extends Theme {
  constructor(owner: Owner) {
    super(owner, TOOL_THEME);
  }
}
