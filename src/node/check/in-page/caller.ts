import type { Locator } from './locate.js';

/** A slot's number, or the address of a frame that cannot see which slot it is in, or null for the page. */
export type Owner = number | string | null;

export type Callers = ReturnType<typeof trackCallers>;

/** Names the code that is running in a way that is the same whether its tag is in a slot or inline. */
export function trackCallers(locator: Locator) {
  const owners = new WeakMap<Node, Owner>();
  let inheritedOwner: Owner = null;

  function stack(): NodeJS.CallSite[] {
    const { prepareStackTrace, stackTraceLimit } = Error;
    const holder: { stack?: NodeJS.CallSite[] } = {};
    Object.assign(Error, { prepareStackTrace: (_: Error, frames: unknown) => frames, stackTraceLimit: 10 });
    Error.captureStackTrace(holder);
    const frames = holder.stack ?? [];
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
    return frames;
  }

  // V8 gives no hash for a script from another origin, so its address is used, without any cache-busting number.
  const scriptOf = (frame: NodeJS.CallSite) =>
    frame.getScriptHash().slice(0, 12) || (frame.getFileName() ?? '').replace(/[?#;].*|\d{5,}/g, '');

  const ignoredScripts = new Set(['', scriptOf(stack()[0]!)]);
  const callingFrame = () => stack().find((frame) => !ignoredScripts.has(scriptOf(frame)));

  // The loader wraps a tag's calls in only one of the two visits, so its script is left out of every stack trace.
  CustomElementRegistry.prototype.define = new Proxy(CustomElementRegistry.prototype.define, {
    apply(define, registry, args) {
      const frame = args[0] === 'deferred-slot' && callingFrame();
      if (frame) ignoredScripts.add(scriptOf(frame));
      return Reflect.apply(define, registry, args);
    },
  });

  function ownerOf(node: Node): Owner {
    if (!owners.has(node)) owners.set(node, locator.slotOf(node) ?? frameOwner());
    return owners.get(node) ?? null;
  }

  function frameOwner(): Owner {
    if (window === top) return null;
    if (!frameElement) return location.href;
    const outer = Reflect.get(parent, Symbol.for('deferred-slot check')) as { ownerOf: typeof ownerOf } | undefined;
    return outer?.ownerOf(frameElement) ?? null;
  }

  // The getter is taken now, since the loader and others replace it.
  const currentScript = Object.getOwnPropertyDescriptor(Document.prototype, 'currentScript')!.get!;

  return {
    ownerOf,

    /** The script and the place in it, or undefined when the loader itself calls. */
    site(): string | undefined {
      const frame = callingFrame();
      return frame && `${scriptOf(frame)}@${frame.getPosition()}`;
    },

    owner(): Owner {
      const script = currentScript.call(document) as Element | null;
      return script ? ownerOf(script) : (inheritedOwner ?? frameOwner());
    },

    runAs(owner: Owner, callback: () => void): void {
      inheritedOwner = owner;
      try {
        callback();
      } finally {
        inheritedOwner = null;
      }
    },
  };
}
