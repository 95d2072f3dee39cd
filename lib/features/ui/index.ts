export { Backdrop } from './backdrop.js';
export type { BackdropOptions } from './backdrop.js';
export { Button } from './button.js';
export type { ButtonOptions } from './button.js';
export { Choice } from './choice.js';
export type { ChoiceOptions } from './choice.js';
export { Column, Grid, Panel, Row, ScrollList } from './containers.js';
export type { Container, ContainerOptions, GridOptions, PanelOptions, ScrollListOptions } from './containers.js';
export { ControlHints } from './control-hints.js';
export type { ControlHintsOptions } from './control-hints.js';
export { fade } from './fade.js';
export type { FadeOptions } from './fade.js';
export { ImmediateUi } from './immediate-ui.js';
export type { ImmediateBox } from './immediate-ui.js';
export { Label } from './label.js';
export type { LabelOptions } from './label.js';
export type { LabeledWidget, LabeledWidgetOptions } from './labeled-widget.js';
export { Menu } from './menu.js';
export type { MenuOptions } from './menu.js';
export { Picture } from './picture.js';
export type { ImageSource, PictureOptions } from './picture.js';
export { Pin } from './pin.js';
export type { PinOptions } from './pin.js';
export { ProgressBar } from './progress-bar.js';
export type { ProgressBarOptions } from './progress-bar.js';
export type { Alignment, Justification } from './flow-layout.js';
export type { Anchor, Length, Placement } from './placement.js';
export { Slider } from './slider.js';
export type { SliderOptions } from './slider.js';
export { TextField } from './text-field.js';
export type { TextFieldOptions } from './text-field.js';
export { Theme } from './theme.js';
export type { ThemeColorName, ThemeOptions } from './theme.js';
export { Toggle } from './toggle.js';
export type { ToggleOptions } from './toggle.js';
export { TouchButton, TouchStick } from './touch-controls.js';
export type { TouchControl, TouchControlOptions } from './touch-controls.js';
export { widgetStats } from './widget-stats.js';
export type { WidgetStats } from './widget-stats.js';
export { Widget } from './widget.js';
export type { WidgetOptions } from './widget.js';

// Earlier names
export {
  /** @deprecated Use `ImmediateUi`. */
  ImmediateUi as Immediate,
} from './immediate-ui.js';
