interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** The start and the length, in microseconds. */
  ts: number;
  dur?: number;
  args?: { data?: { url?: string } };
}

export const TRACE_CATEGORIES = ['devtools.timeline', 'disabled-by-default-devtools.timeline'];

function runsLoader({ name, args }: TraceEvent): boolean {
  const isScript = name === 'FunctionCall' || name === 'EvaluateScript';
  return isScript && Boolean(args?.data?.url?.endsWith('/deferred-slot.js'));
}

function holds(task: TraceEvent, call: TraceEvent): boolean {
  const sameThread = task.pid === call.pid && task.tid === call.tid;
  return sameThread && task.ts <= call.ts && call.ts <= task.ts + task.dur!;
}

/** The longest task in which the loader's script runs, with any style, layout and tag code that runs in it, in ms. */
export function longestLoaderTask(trace: Uint8Array): number {
  const { traceEvents } = JSON.parse(new TextDecoder().decode(trace)) as { traceEvents: TraceEvent[] };
  const calls = traceEvents.filter(runsLoader);
  const tasks = traceEvents.filter(({ name, dur }) => name === 'RunTask' && dur);
  const loaderTasks = tasks.filter((task) => calls.some((call) => holds(task, call)));
  if (!loaderTasks.length) throw new Error('the trace shows no task of the loader’s');
  return Math.max(...loaderTasks.map(({ dur }) => dur! / 1000));
}
