type Api = '__tcfapi' | '__gpp';
type Listener = (data: never, success?: boolean) => void;

/**
 * Returns a function that subscribes `listener` to a consent manager, on this page or in a frame above it.
 * It is called again and again, since the manager may arrive late, and replaces its stub when it does.
 */
export function cmpLink(api: Api, listener: Listener): () => void {
  let subscribedTo: unknown;

  return () => {
    const call = Reflect.get(window, api) as unknown;
    const manager = typeof call === 'function' ? call : managerFrame(api);
    if (!manager || manager === subscribedTo) return;
    subscribedTo = manager;
    try {
      if (typeof call !== 'function') subscribeByMessage(api, manager as Window, listener);
      else if (api === '__gpp') call('addEventListener', listener);
      else call('addEventListener', 2, listener);
    } catch {
      // A broken manager has given no answer, and without one nothing runs.
    }
  };
}

function managerFrame(api: Api): Window | undefined {
  for (let frame: Window = window; frame !== frame.parent;) {
    frame = frame.parent;
    try {
      if (Reflect.get(frame, `${api}Locator`)) return frame;
    } catch {
      // Another origin's window, with no such frame in it.
    }
  }
}

/** Some managers reply with a JSON string. */
function parsed(message: unknown) {
  try {
    return JSON.parse(message as string);
  } catch {
    return message;
  }
}

function subscribeByMessage(api: Api, manager: Window, listener: Listener): void {
  const callId = `deferred-slot-${Math.random()}`;
  addEventListener('message', ({ source, data }) => {
    if (source !== manager) return;
    const reply = parsed(data)?.[`${api}Return`];
    if (reply?.callId === callId) listener(reply.returnValue as never, reply.success);
  });
  manager.postMessage(
    { [`${api}Call`]: { command: 'addEventListener', version: api === '__gpp' ? '1.1' : 2, callId } },
    '*',
  );
}
