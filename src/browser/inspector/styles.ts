import { css } from 'lit';

export const styles = css`
  :host { all: initial; }
  * { box-sizing: border-box; }
  .panel, .outline { position: fixed; z-index: 2147483647; font: 13px/1.45 system-ui, sans-serif; }

  .panel {
    --ink: #1b2130; --soft: #555e70; --paper: #fff; --line: #d9dde6; --tint: #f2f4f8;
    right: 8px; bottom: 8px; max-width: calc(100vw - 16px); max-height: min(70vh, 640px); display: flex; flex-direction: column;
    color: var(--ink); background: var(--paper); border: 1px solid var(--line); border-radius: 10px; box-shadow: 0 8px 30px #0004;
  }
  .panel.open { width: 420px; }
  @media (prefers-color-scheme: dark) {
    .panel { --ink: #e8ebf2; --soft: #a7afc0; --paper: #171b25; --line: #343b4c; --tint: #222836; }
  }

  header { display: flex; gap: 8px; align-items: center; padding: 8px 12px; }
  h2 { flex: 1; margin: 0; font: inherit; font-weight: 700; }
  .slots { overflow: auto; }
  details { border-top: 1px solid var(--line); padding: 0 12px; overflow-wrap: anywhere; }
  details[open] { padding-bottom: 10px; }
  summary { padding: 8px 0; cursor: pointer; }
  p, ol { margin: 6px 0; }
  ol { padding-left: 20px; }
  small { color: var(--soft); font: inherit; }
  code { font: 12px ui-monospace, monospace; }
  button { padding: 3px 10px; font: inherit; color: inherit; background: var(--tint); border: 1px solid var(--line); border-radius: 6px; cursor: pointer; white-space: nowrap; }
  .advice { padding: 6px 8px; background: var(--tint); border-radius: 6px; }
  .timing { display: block; height: 4px; min-width: 2px; background: var(--tone); border-radius: 2px; }

  [data-state] { --tone: #b42318; }
  [data-state='pending'], [data-state='empty'] { --tone: #5b6477; }
  [data-state='loading'] { --tone: #1d5fd1; }
  [data-state='filled'] { --tone: #17753c; }
  .state { padding: 1px 7px; color: #fff; background: var(--tone); border-radius: 9px; white-space: nowrap; }
  .place { padding: 0 6px; border: 1px solid var(--line); border-radius: 9px; white-space: nowrap; }
  .wait { --tone: #8a93a6; }
  .warned, .warning { --tone: #8f5200; }
  .warning { padding-left: 8px; border-left: 3px solid var(--tone); }
  .outline { outline: 2px dashed var(--tone); outline-offset: -1px; pointer-events: none; }
  .outline .state { position: absolute; border-radius: 0 0 6px; }
`;
