/** For a page's head: timers of a second or more wait for `advanceClock(ms)`, which `performance.now` follows. */
export const MANUAL_CLOCK = `<script>{
  const [set, clear, now] = [setInterval, clearInterval, performance.now.bind(performance)];
  const timers = new Map();
  let skipped = 0, lastId = 0;
  performance.now = () => now() + skipped;
  setInterval = (run, ms) => (ms < 1000 ? set(run, ms) : (timers.set(--lastId, { run, ms, due: skipped + ms }), lastId));
  clearInterval = (id) => timers.delete(id) || clear(id);
  window.waitingTimers = () => [...timers.values()].map(({ ms }) => ms);
  window.advanceClock = (ms) => {
    skipped += ms;
    for (const { run, due } of [...timers.values()]) if (due <= skipped) run();
  };
}</script>`;
