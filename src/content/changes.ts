const WATCHED_ATTRIBUTES = ['href', 'src', 'source', 'url', 'ts', 'filename', 'path', 'value'];

/** Notices the first change to a document after a scan began, and then costs nothing. */
export class Changes {
  readonly #address = location.href;
  readonly #stop = new AbortController();
  readonly #observer = new MutationObserver(() => this.#notice());
  /** Custom elements that may still get a shadow root, which no observer reports. */
  readonly #awaited: Element[] = [];

  get happened(): boolean {
    return (
      this.#stop.signal.aborted ||
      location.href !== this.#address ||
      this.#awaited.some(({ shadowRoot }) => shadowRoot)
    );
  }

  observe(root: Document | ShadowRoot): void {
    if (this.#stop.signal.aborted) return;
    this.#observer.observe(root, {
      subtree: true,
      childList: true,
      characterData: true,
      attributeFilter: WATCHED_ATTRIBUTES,
    });
    const onLoad = ({ target }: Event): void => {
      if ((target as Element).localName === 'iframe') this.#notice();
    };
    root.addEventListener('load', onLoad, true);
    this.#stop.signal.addEventListener('abort', () =>
      root.removeEventListener('load', onLoad, true),
    );
  }

  awaitShadowRoot(element: Element): void {
    this.#awaited.push(element);
  }

  #notice(): void {
    this.#observer.disconnect();
    this.#stop.abort();
  }
}
