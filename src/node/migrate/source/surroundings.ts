const CELLS = new Set(['td', 'th', 'caption']);
const TABLE_PARTS = new Set(['thead', 'tbody', 'tfoot', 'tr', 'colgroup']);
/** A browser moves these out of a table that has no cell open, with what is in them. */
const MOVED_OUT = new Set(['div', 'center', 'p', 'span', 'font', 'a']);
const COUNTED = ['template', 'deferred-slot', 'select', 'svg', 'math', 'code'] as const;
type Counted = (typeof COUNTED)[number];

interface Table {
  /** The open element that can hold content. */
  holder?: string;
}

/**
 * Follows the few open elements that decide whether a slot may stand somewhere. A whole tree is not built, since
 * misnested formatting elements make it grow with the square of the page.
 */
export class Surroundings {
  readonly #tables: Table[] = [];
  readonly #depths = new Map<string, number>(COUNTED.map((name) => [name, 0]));

  /** The rows and cells of a partial may belong to a table in another file. */
  constructor(private readonly isPartial: boolean) {}

  isIn(name: Counted): boolean {
    return this.#depths.get(name)! > 0;
  }

  get isForeign(): boolean {
    return this.isIn('svg') || this.isIn('math');
  }

  /** The element around this place that cannot hold a slot. */
  get obstacle(): string | undefined {
    const table = this.#tables.at(-1);
    if (table && !table.holder) return 'table';
    return (['select', 'svg', 'math'] as const).find((name) => this.isIn(name));
  }

  open(name: string): void {
    this.#count(name, 1);
    if (this.isIn('template')) return;
    const isPart = CELLS.has(name) || TABLE_PARTS.has(name);
    const isInTableItself = this.#tables.length > 0 && !this.#tables.at(-1)!.holder;
    if (name === 'table' && isInTableItself) this.#tables.pop();
    if (name === 'table' || (isPart && this.isPartial && !this.#tables.length)) this.#tables.push({});

    const table = this.#tables.at(-1);
    if (!table) return;
    if (isPart) table.holder = CELLS.has(name) ? name : undefined;
    else if (isInTableItself && MOVED_OUT.has(name) && !this.isIn('select')) table.holder = name;
  }

  close(name: string): void {
    this.#count(name, -1);
    const table = this.#tables.at(-1);
    if (!table || this.isIn('template')) return;
    if (name === 'table') this.#tables.pop();
    else if (name === table.holder || TABLE_PARTS.has(name)) table.holder = undefined;
  }

  /** An HTML element ends a drawing whose end tag is missing. */
  leaveForeign(): void {
    this.#depths.set('svg', 0).set('math', 0);
  }

  #count(name: string, step: number): void {
    const depth = this.#depths.get(name);
    if (depth !== undefined) this.#depths.set(name, Math.max(0, depth + step));
  }
}
