/** Set as attributes, since not every browser reflects them as properties. */
type AriaAttributes = Partial<Record<'role' | `aria-${string}`, string>>;

/** Makes an HTML element. Strings among the children stay text. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> | AriaAttributes = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (/^(role$|aria-)/.test(name)) made.setAttribute(name, String(value));
    else Object.assign(made, { [name]: value as unknown });
  }
  made.append(...children);
  return made;
}
