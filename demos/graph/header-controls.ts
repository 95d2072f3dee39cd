import * as P from 'proscenium';
import type { GraphHeader, ReadGraphOptions } from 'proscenium/graphs';

export type HeaderOption = ReadGraphOptions['header'];

/** For an edge list: whether its first row is a header, and which columns are the ends of a link. */
export class HeaderControls extends P.Column {
  readonly #onChange: (header: HeaderOption) => void;
  readonly #toggle: P.Toggle;
  #header: GraphHeader | undefined;
  #ends: Record<'source' | 'target', P.Choice> | undefined;

  constructor(panel: P.Owner, onChange: (header: HeaderOption) => void) {
    super(panel);
    this.#onChange = onChange;
    this.#toggle = new P.Toggle(this, { label: 'Header row', onChange });
  }

  /** Sets the controls to how the file was read. They are kept where they can be, so that they keep the focus. */
  show(header: GraphHeader | undefined): void {
    const hasOtherColumns = JSON.stringify(header?.columns) !== JSON.stringify(this.#header?.columns);
    this.#header = header;
    this.#toggle.value = header !== undefined;
    if (hasOtherColumns) this.#listColumns(header?.columns ?? []);
    if (!header || !this.#ends) return;
    this.#ends.source.value = header.source;
    this.#ends.target.value = header.target;
  }

  #listColumns(columns: readonly string[]): void {
    this.#ends?.source.destroy();
    this.#ends?.target.destroy();
    this.#ends = undefined;
    const options = [...new Set(columns.filter(Boolean))];
    if (options.length < 3) return;
    const format = (name: string): string => name.slice(0, 16);
    this.#ends = {
      source: new P.Choice(this, { label: 'From', options, format, onChange: (name) => this.#chooseSource(name) }),
      target: new P.Choice(this, { label: 'To', options, format, onChange: (name) => this.#chooseTarget(name) }),
    };
  }

  /** Choosing the other end's column swaps the two. */
  #chooseSource(name: string): void {
    const { source, target } = this.#header!;
    this.#onChange([name, name === target ? source : target]);
  }

  #chooseTarget(name: string): void {
    const { source, target } = this.#header!;
    this.#onChange([name === source ? target : source, name]);
  }
}
