import { repeat, waitFor } from '../lib/waiting.js';
import { nativeWriter } from './native/native-writer.js';
import type { Writer } from './writer.js';

const writers = new Map([['native', nativeWriter]]);

export const addWriter = (name: string, writer: Writer) => void writers.set(name, writer);

/** The writer called `name`. An add-on's script may well arrive after the slot has started. */
export function writerNamed(name: string): Writer {
  return writers.get(name) ?? (async (job, tag, scripts) => {
    const { errors } = tag.progress;
    errors.push(`writer="${name}" needs the add-on deferred-slot-${name}.js`);
    await waitFor(job.signal, (done, signal) => repeat(50, signal, () => writers.has(name) && done()));
    errors.pop();
    await writerNamed(name)(job, tag, scripts);
  });
}
