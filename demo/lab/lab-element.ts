import { LitElement } from 'lit';

/** A part of the lab. It draws in the light DOM, under the page's one stylesheet, and hears from its own frames alone. */
export class LabElement extends LitElement {
  /** The origin of the mock network. */
  protected get network(): string {
    return this.getAttribute('network')!;
  }

  protected override createRenderRoot() {
    return this;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    addEventListener('message', this.#onMessage);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    removeEventListener('message', this.#onMessage);
  }

  protected hearFromFrame?(index: number, data: unknown): void;

  readonly #onMessage = ({ source, data }: MessageEvent) => {
    const index = [...this.querySelectorAll('iframe')].findIndex((frame) => frame.contentWindow === source);
    if (index >= 0) this.hearFromFrame?.(index, data);
  };
}
