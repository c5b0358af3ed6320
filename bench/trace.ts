import type { Page } from 'puppeteer-core';

export interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** The start and the length, in microseconds. */
  ts: number;
  dur?: number;
  args?: { data?: { url?: string } };
}

/** Returns the function that stops the trace, and gives its events. */
export async function startTrace(page: Page): Promise<() => Promise<TraceEvent[]>> {
  await page.tracing.start({ categories: ['devtools.timeline', 'disabled-by-default-devtools.timeline'] });
  return async () => {
    const trace = new TextDecoder().decode(await page.tracing.stop());
    return (JSON.parse(trace) as { traceEvents: TraceEvent[] }).traceEvents;
  };
}

function runsLoader({ name, args }: TraceEvent): boolean {
  const isScript = name === 'FunctionCall' || name === 'EvaluateScript';
  return isScript && Boolean(args?.data?.url?.endsWith('/deferred-slot.js'));
}

function holds(outer: TraceEvent, call: TraceEvent): boolean {
  const sameThread = outer.pid === call.pid && outer.tid === call.tid;
  return sameThread && outer.ts <= call.ts && call.ts <= outer.ts + (outer.dur ?? 0);
}

/** The events with one of these `names` during which the loader's script runs. */
export function loaderEvents(events: TraceEvent[], names: string[]): TraceEvent[] {
  const calls = events.filter(runsLoader);
  return events.filter((event) => names.includes(event.name) && calls.some((call) => holds(event, call)));
}
