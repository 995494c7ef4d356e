// Types for the parts that are used of packages that publish none.

declare module '*-context' {
  export const contexts: Map<string, import('../../../../base/json.ts').JsonObject>;
}

declare module 'jsonld/lib/context.js' {
  export interface TermDefinition {
    '@id'?: string | null;
    reverse?: boolean;
    '@type'?: string;
    '@container'?: string[];
    '@context'?: import('../../../../base/json.ts').Json;
  }

  export interface ActiveContext {
    mappings: Map<string, TermDefinition>;
    protected: Record<string, boolean>;
    inverse: object | null;
    previousContext?: ActiveContext;
    '@vocab'?: string;
    '@direction'?: string;
    clone(this: ActiveContext): ActiveContext;
    revertToPreviousContext(this: ActiveContext): ActiveContext;
  }

  const api: {
    getInitialContext(options: object): ActiveContext;
    process(input: {
      activeCtx: ActiveContext;
      localCtx: unknown;
      options: object;
      propagate?: boolean;
      overrideProtected?: boolean;
    }): Promise<ActiveContext>;
    expandIri(context: ActiveContext, value: string, relativeTo: { vocab: true }): string | null;
  };
  export default api;
}

declare module 'jsonld/lib/expand.js' {
  const api: {
    expand(input: {
      activeCtx: import('jsonld/lib/context.js').ActiveContext;
      element: unknown;
      options: object;
    }): Promise<import('../../../../base/json.ts').Json>;
  };
  export default api;
}

declare module 'jsonld/lib/compact.js' {
  const api: {
    compact(input: {
      activeCtx: import('jsonld/lib/context.js').ActiveContext;
      element: unknown;
      options: object;
    }): Promise<import('../../../../base/json.ts').JsonObject>;
    compactIri(input: {
      activeCtx: import('jsonld/lib/context.js').ActiveContext;
      iri: string;
      value?: unknown;
      relativeTo: { vocab: true };
    }): string;
  };
  export default api;
}

declare module 'jsonld/lib/events.js' {
  export interface ProcessorEvent {
    code: string;
    message: string;
    details: Record<string, unknown>;
  }

  const api: { safeEventHandler: (input: { event: ProcessorEvent; next: () => void }) => void };
  export default api;
}

declare module 'jsonld/lib/toRdf.js' {
  const api: { toRDF(expanded: unknown[], options: object): import('rdf-canonize').Quad[] };
  export default api;
}

declare module 'rdf-canonize' {
  export interface Term {
    termType: 'NamedNode' | 'BlankNode' | 'Literal' | 'DefaultGraph';
    value: string;
    datatype?: { value: string };
    language?: string;
  }

  export type Quad = Record<'subject' | 'predicate' | 'object' | 'graph', Term>;

  const api: {
    NQuads: { serializeQuad(quad: Quad): string };
    canonize(
      quads: Quad[],
      options: {
        algorithm: 'RDFC-1.0';
        createMessageDigest: () => { update(text: string): void; digest(): string };
        canonicalIdMap: Map<string, string>;
        maxDeepIterations: number;
        signal: { aborted: boolean };
      },
    ): Promise<string>;
  };
  export default api;
}
